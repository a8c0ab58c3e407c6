# SPDX-License-Identifier: GPL-2.0
"""Sphinx's settings for the manual in seroled/."""

project = "seroled"
author = "The seroled project"
highlight_language = "none"
html_show_copyright = False
