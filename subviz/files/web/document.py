"""The frame of a page, whose policy lets it run its own script and nothing more."""

import base64
import hashlib
import html
from importlib.resources import files

from subviz.problem.legible import legible, legible_lines


def asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


def document(title: str, style: str, body: str, script: str = "") -> bytes:
    """`title` is plain text."""
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
    policy += f"; script-src 'sha256-{digest}'" * bool(script)
    lines = [
        "<!doctype html>",
        '<html lang="en">',
        '<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{html.escape(legible(title))}</title>",
        '<link rel="icon" href="data:,">',
        f"<style>{style}</style>",
        legible_lines(body),
        f"<script>{script}</script>" * bool(script),
        "</html>",
    ]
    return "\n".join(lines).encode(errors="replace")
