"""The explorer's addresses, a module for each section."""
