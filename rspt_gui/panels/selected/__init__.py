"""The Selected tab: what the selected nodes or arcs are, their rules, and why a node has its regret."""
