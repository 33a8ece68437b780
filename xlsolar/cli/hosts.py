"""The commands install, uninstall and doctor."""
