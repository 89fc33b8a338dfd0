"""The application: its start, the window with its menus and appearance, and figures drawn without a window."""
