"""Sphinx settings. ``make docs`` builds the site in docs/_build."""

import sys
from pathlib import Path

from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers import PythonLexer
from pygments.token import Generic
from sphinx.highlighting import lexers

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
highlight_language = "sage-session"
html_theme = "furo"
html_show_copyright = False


class SageSession(RegexLexer):
    """Colours the input of a session as Python, and leaves its output plain."""

    tokens = {
        "root": [
            (r"(sage: |\.\.\.\.: )(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
            (r".*\n", Generic.Output),
        ]
    }


lexers[highlight_language] = SageSession()
pictures.draw(Path(__file__).parent / "_pictures")
