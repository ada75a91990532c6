"""junit.xml: one test case for each requirement."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from roadproof.engine.redaction import printable
from roadproof.engine.results import RequirementResult, Result, Run
from roadproof.reports import wording


def render_junit(result: Result) -> str:
    root = Element("testsuites", name="roadproof")
    for run in result.runs:
        _add_run(root, run, result)
    if result.gate == "fail":
        _add_single(root, "baseline", "failure", " ".join(result.gate_reasons))
    if result.strict and result.left_out:
        _add_single(root, "strict", "error", f"{wording.plural(result.left_out, 'mandatory requirement')} left out.")
    for element in (root, *root):
        counts = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
        element.attrib |= {name: str(len(element.findall(f".//{tag}"))) for name, tag in counts.items()}
    indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + printable(tostring(root, encoding="unicode")) + "\n"


def _add_single(root: Element, name: str, tag: str, message: str) -> None:
    case = SubElement(SubElement(root, "testsuite", name=name), "testcase", classname="roadproof", name=name)
    SubElement(case, tag, message=message)


def _add_run(root: Element, run: Run, result: Result) -> None:
    name = f"{run.standard}.{run.side}"
    suite = SubElement(root, "testsuite", name=name, time=str(run.seconds), timestamp=run.started[:19])
    properties = SubElement(suite, "properties")
    for key, value in {"verdict": run.verdict, "edition": run.edition, "seed": run.seed, "target": run.target}.items():
        SubElement(properties, "property", name=key, value=str(value))
    if run.cause:
        # Skipped cases alone would show as green.
        SubElement(SubElement(suite, "testcase", classname=name, name="run"), "error", message=run.cause)
    for each in run.requirements:
        case = SubElement(suite, "testcase", classname=name, name=each.id)
        if each.id in result.known_failures:
            SubElement(case, "skipped", message=f"Known failure: {result.known_failures[each.id]}")
        elif each.verdict == "fail":
            SubElement(case, "failure", message=each.findings[0].message).text = _details(each)
        elif each.verdict == "warn":
            SubElement(case, "system-out").text = f"Warning\n{_details(each)}"
        elif each.verdict != "pass":
            SubElement(case, "skipped", message=f"{each.verdict}: {each.reason}")


def _details(result: RequirementResult) -> str:
    blocks = []
    for finding in result.findings:
        rows = {
            "clause": result.clause,
            "expected": finding.expected,
            "observed": finding.observed,
            "request": wording.request_line(finding),
            "place": wording.place_line(finding),
            "repeat": finding.repeat,
        }
        blocks.append("\n".join([finding.message, *(f"{name:9} {text}" for name, text in rows.items() if text)]))
    return "\n\n".join(blocks)
