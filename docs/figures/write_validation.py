"""Writes the table of docs/validation.md from what `sotto verify --full --output DIR` saved."""

import argparse
import json
import re
import sys
import tomllib
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent
TABLE = re.compile(r"(?<=write_validation\.py\. -->\n).*(?=<!-- End of the table)", re.DOTALL)


def shown(check: dict[str, Any]) -> str:
    value = check["measured"]
    number = f"{value:.1e}" if 0 < abs(value) < 1e-7 else f"{value:.5g}"
    text = f"{check['quantity']}: **{number}** ({check['expected']})"
    for plain, pretty in (("<=", "≤"), (">=", "≥"), ("+-", "±"), ("^2", "²"), ("^3", "³")):
        text = text.replace(plain, pretty)
    return text.replace("<", "⟨").replace(">", "⟩")


def row(study: dict[str, Any], claim: dict[str, Any]) -> str:
    checks = study["checks"]
    chosen = []
    for start in claim["show"]:
        found = [check for check in checks if check["quantity"].startswith(start)]
        if not found:
            sys.exit(f"claims.toml: {study['name']} has no check that starts with '{start}'")
        chosen.append(found[0])
    missed = [check for check in checks if not check["passed"]]
    results = [shown(check) for check in chosen if check["passed"]]
    results += [f"MISSED: {shown(check)}" for check in missed]
    results.append(
        f"{len(checks) - len(missed)} of {len(checks)} pass, in {study['seconds']:.0f} s"
    )
    command = f"`sotto verify --full --only {study['name']}`"
    return f"| {claim['claim']} | {claim['reference']} | {'<br>'.join(results)} | {command} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, metavar="DIR")
    saved = json.loads((parser.parse_args().results / "table.json").read_bytes())
    claims = tomllib.loads((FOLDER / "claims.toml").read_text(encoding="utf-8"))
    studies = {study["name"]: study for study in saved["studies"]}
    if not saved["full"] or saved["overrides"]:
        sys.exit("the page needs a run with --full and without --set")
    if unmatched := sorted(claims.keys() ^ studies.keys()):
        sys.exit(f"the run and claims.toml must both have {', '.join(unmatched)}")

    minutes = sum(study["seconds"] for study in studies.values()) / 60
    lines = [
        "",
        "| Claim | Reference | Result, and what is expected | Command |",
        "|---|---|---|---|",
        *(row(studies[name], claim) for name, claim in claims.items()),
        "",
        f"That is sotto {saved['version']} on {saved['backend']}, in {minutes:.0f} minutes.",
        "",
        "",
    ]
    page = FOLDER.parent / "validation.md"
    text = TABLE.sub(lambda _: "\n".join(lines), page.read_text(encoding="utf-8"))
    page.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
