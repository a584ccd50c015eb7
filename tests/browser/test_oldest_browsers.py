"""Scripts, styles and markup use nothing that the oldest supported browsers lack."""

import re
import subprocess
from collections import defaultdict
from pathlib import Path

import django_htmx
import pytest

from tests.browser.oldest import OLDEST, TOOLS, data, features, interfaces, is_supported
from tests.processes.installation import ROOT

pytestmark = pytest.mark.browser

SCRIPTS = sorted((ROOT / "static/js").glob("*.js"))
STYLES = sorted((ROOT / "static/css").glob("*.css"))
HTMX = sorted(Path(django_htmx.__file__).parent.glob("static/django_htmx/htmx*.min.js"))
# What a page does without, where a browser lacks it.
OPTIONAL = {
    "popover": "the last tabs take a second line",
    "popovertarget": "the same",
    "popover-open": "the same",
    "overscroll-behavior": "the page behind a sheet may scroll",
    "user-select": "a drag may select text",
    "autocapitalize": "a desk has no keyboard that capitalises",
    "autofocus": "the sheet's first control takes the focus",
    "cursor": "a phone has none",
    "page": "the reader turns the paper herself",
    "size": "the same",
    "print-color-adjust": "the reader ticks 'Background graphics'",
}


def built(text, language, target):
    """As esbuild writes it for that target: with no comments, and newer syntax rewritten."""
    data()
    line = [TOOLS / ".bin/esbuild", f"--loader={language}", f"--target={target}"]
    return subprocess.run(line, input=text, capture_output=True, text=True, check=True).stdout


def has_newer_syntax(text, language):
    targets = (browser.replace("safari_", "") + version for browser, version in OLDEST.items())
    old, new = (built(text, language, target) for target in (",".join(targets), "esnext"))
    return re.sub(r" *-(webkit|moz)-.*;\n", "", old) != re.sub(r" *-(webkit|moz)-.*;\n", "", new)


def lacking(names, group):
    known = features(group)
    return {name for name in names if name in known and not is_supported(known[name])}


def lacking_in_script(text):
    """An object's type is not known, so a method is lacking if every one of that name is."""
    code, known, members = built(text, "js", "esnext"), interfaces(), defaultdict(list)
    for interface in known.values():
        for name, member in features(interface).items():
            members[name].append(is_supported(member))
    own = set(re.findall(r"(?:class|function|const|let) (\w+)", code))
    own |= set(re.findall(r"\w+", " ".join(re.findall(r"import \{(.*)\}", code))))
    free = set(re.findall(r"(?<![.\w\"])(\w+)[.(]", code)) - own
    found = lacking(free, known)
    found |= lacking(set(re.findall(r"(?<![.\w])(\w+)\(", code)) - own, known["Window"])
    for owner, name in re.findall(r"\b(\w+)\.(\w+)", code):
        interface = known.get(owner[0].upper() + owner[1:], {})
        if (owner in known or owner in ("document", "navigator", "window")) and owner not in own:
            found |= {f"{owner}.{name}" for _ in lacking([name, f"{name}_static"], interface)}
    methods = set(re.findall(r"\.(\w+)\(", code)) - set(re.findall(r"^ +(\w+)\(.*\{$", code, re.M))
    return found | {name for name in methods if not any(members.get(name, [True]))}


def lacking_in_style(text):
    css, code = data()["css"], built(text, "css", "esnext")
    declarations = re.findall(r"^ +([a-z-]+):\s(.*?);", code, re.M | re.S)
    found = lacking((name for name, _value in declarations), css["properties"])
    functions = css["types"] | css["types"]["color"]
    for name, value in declarations:
        found |= lacking(re.findall(r"([a-z-]+)\(", value), functions)
        keywords = lacking(re.findall(r"[a-z-]+", value), css["properties"].get(name, {}))
        found |= {f"{name}: {word}" for word in keywords if name not in OPTIONAL}
    # A declaration with text for screen readers is dropped whole, so a plain one goes before it.
    found |= set(re.findall(r'\{\s+content: "[^"]*" ?/ ?""', code))
    found |= lacking(re.findall(r":([a-z-]+)", code), css["selectors"])
    return (found | lacking(re.findall(r"@([a-z-]+)", code), css["at-rules"])) - OPTIONAL.keys()


def lacking_in_markup(text):
    html, found = data()["html"], set()
    for element, inside in re.findall(r"<([a-z]\w*)([^>]*)>", text):
        names = re.sub(r'"[^"]*"|\{%.*?%\}', " ", inside).replace("=", " ").split()
        attributes = html["global_attributes"] | html["elements"].get(element, {})
        found |= lacking([element], html["elements"]) | lacking(names, attributes)
    return found - OPTIONAL.keys()


def by_file(check, files):
    assert files
    return {file.name: found for file in files if (found := check(file.read_text()))}


def test_scripts():
    assert by_file(lacking_in_script, SCRIPTS) == {}
    assert by_file(lambda text: has_newer_syntax(text, "js"), [*SCRIPTS, *HTMX]) == {}


def test_styles():
    assert by_file(lacking_in_style, STYLES) == {}
    assert by_file(lambda text: has_newer_syntax(text, "css"), STYLES) == {}


def test_markup():
    assert by_file(lacking_in_markup, sorted((ROOT / "templates").rglob("*.html"))) == {}


def test_the_checks_find_what_is_too_new():
    script = (
        "AbortSignal.timeout(1); a.toSorted(); requestIdleCallback(f); new Highlight(); a.at(1)"
    )
    assert lacking_in_script(script) == {
        *("AbortSignal.timeout", "toSorted", "requestIdleCallback", "Highlight")
    }
    style = "a:modal { text-wrap: inherit; color: light-dark(red, red); overflow: clip }"
    assert lacking_in_style(style) == {"modal", "text-wrap", "light-dark", "overflow: clip"}
    assert lacking_in_style('a::after { content: "x" / "" }')
    assert lacking_in_markup("<search inert><p hidden>") == {"search", "inert"}
    assert has_newer_syntax("/(?<=a)b/.test(c)", "js")
    assert has_newer_syntax("a { & b { color: red } }", "css")
