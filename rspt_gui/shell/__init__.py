"""The main window, with its menus, its files and the clipboard."""
