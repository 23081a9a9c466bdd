"""What every other folder may use: the theme, settings, commands and small widgets."""
