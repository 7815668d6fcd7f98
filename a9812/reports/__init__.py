"""Plots and HTML pages. Only `drawing` and `pages` load matplotlib and Jinja2, and only on use."""
