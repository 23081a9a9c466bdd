"""Networks as rows and columns: CSV, text and workbooks."""
