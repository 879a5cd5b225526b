"""Sphinx settings. ``make docs`` builds the site in docs/_build."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))

import pictures

import lepsnc_sage

project = html_title = "lepsnc_sage"
release = lepsnc_sage.__version__
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]
exclude_patterns = ["_build"]
default_role = "math"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
add_module_names = False
html_theme = "furo"
html_show_copyright = False

pictures.draw(Path(__file__).parent / "_pictures")
