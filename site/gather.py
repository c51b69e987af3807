"""Gathers the site's pages from the Markdown that is written to be read in the checkout.

usage: gather.py FOLDER
"""

import json
import re
import shutil
import sys
from pathlib import Path

from latex2mathml.converter import convert

ROOT = Path(__file__).resolve().parents[1]
README, DOCS, SITE = ROOT / "README.md", ROOT / "docs", ROOT / "site"
REFERENCE = "python-reference.md"
LINK = re.compile(r"(?<=\]\()(?![a-z]+:|#)[^)#\s]+")
FENCE = re.compile(r"(^```.*?^```$)", re.DOTALL | re.MULTILINE)


def navigation() -> str:
    """In the order of the README's table, and then the pages that it leaves out."""
    rows = "\n".join(re.findall(r"^\| \[.*", README.read_text(), re.MULTILINE))
    titles = {"index.md": "Overview"}
    for title, page in re.findall(r"\[([^]]+)\]\(docs/([\w-]+\.md)\)", rows):
        titles.setdefault(page, title[0].upper() + title[1:])
    pages = list(dict.fromkeys([*titles, *sorted(path.name for path in DOCS.glob("*.md"))]))
    pages.insert(pages.index("python.md") + 1, REFERENCE)
    entries = (f'{{ "{titles[p]}" = "{p}" }}' if p in titles else f'"{p}"' for p in pages)
    return f"[{', '.join(entries)}]"


def place_of(link: str, source: Path, pages: Path) -> str:
    """Where a link leads in the site. A file outside the manual becomes a page of its own."""
    target = (source.parent / link).resolve()
    if not target.is_file():
        sys.exit(f"{source.relative_to(ROOT)}: the link to {link} leads to no file")
    if target == README:
        return "index.md"
    if target.is_relative_to(DOCS) and target.suffix != ".py":
        return target.relative_to(DOCS).as_posix()
    title = target.relative_to(ROOT).as_posix()
    name = f"source-{re.sub('[/.]', '-', title)}.md"
    (pages / name).write_text(f"# {title}\n\n````{target.suffix[1:]}\n{target.read_text()}````\n")
    return name


def mathml(formula: str, display: str, source: Path) -> str:
    """Browsers set MathML without a script."""
    markup = convert(formula, display=display)
    if unknown := re.search(r">(\\[a-zA-Z]+)<", markup):
        sys.exit(f"{source.relative_to(ROOT)}: a formula has the unknown command {unknown[1]}")
    # Markdown must not read these signs.
    return re.sub(r"[*_|\[\]]", lambda sign: f"&#{ord(sign[0])};", markup)


def page_of(source: Path, pages: Path) -> str:
    """Formulas are written as on GitHub: in a ```math block, or in a line as $`...`$."""
    parts = []
    for part in FENCE.split(source.read_text()):
        if part.startswith("```math\n"):
            part = f"<div>{mathml(part[8:-3], 'block', source)}</div>"
        elif not part.startswith("```"):
            part = LINK.sub(lambda link: place_of(link[0], source, pages), part)
            part = re.sub(r"\$`([^`]+)`\$", lambda found: mathml(found[1], "inline", source), part)
        parts.append(part)
    return "".join(parts)


def gather(folder: Path) -> None:
    pages = folder / "pages"
    shutil.rmtree(pages, ignore_errors=True)
    shutil.copytree(DOCS, pages, ignore=shutil.ignore_patterns("*.py", "__pycache__"))
    for name in (REFERENCE, "manual.css"):
        shutil.copy(SITE / name, pages)
    (pages / "index.md").write_text(page_of(README, pages))
    for source in DOCS.glob("*.md"):
        (pages / source.name).write_text(page_of(source, pages))

    settings = (SITE / "zensical.toml").read_text()
    settings = settings.replace("nav = []", f"nav = {navigation()}")
    settings = settings.replace("paths = []", f"paths = [{json.dumps(str(ROOT / 'python'))}]")
    (folder / "zensical.toml").write_text(settings)


if __name__ == "__main__":
    gather(Path(sys.argv[1]))
