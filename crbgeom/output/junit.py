"""A report as JUnit XML, which CI servers show: one test case for each rule and joint."""

import re
from collections import defaultdict
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from crbgeom.findings import Finding, Report, worst_first

_NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def junit_bytes(reports: Sequence[Report]) -> bytes:
    """One suite for each joint. What a file's report has besides goes in a suite of its own."""
    root = Element("testsuites", name="crbgeom")
    for report in reports:
        file = report.joints[0].file
        for joint in report.joints:
            _add_suite(
                root, f"{file}: {joint.name}" if file else joint.name, joint.findings, report
            )
        of_joints = {finding for joint in report.joints for finding in joint.findings}
        if rest := [finding for finding in report.findings if finding not in of_joints]:
            _add_suite(root, file or "design", rest, report)
    return _document(root)


def junit_error(message: str) -> bytes:
    """The file for a check that could not be made."""
    root = Element("testsuites", name="crbgeom")
    suite = SubElement(root, "testsuite", name="input")
    SubElement(
        SubElement(suite, "testcase", classname="input", name="input"), "error", message=message
    )
    _count(suite)
    return _document(root)


def _document(root: Element) -> bytes:
    _count(root)
    indent(root)
    text = _NOT_IN_XML.sub("?", tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()


def _add_suite(root: Element, name: str, findings: Sequence[Finding], report: Report) -> None:
    suite = SubElement(root, "testsuite", name=name)
    by_rule: dict[str, list[Finding]] = defaultdict(list)
    for finding in findings:
        by_rule[finding.rule].append(finding)
    failing = set(report.failures)
    for rule, own in by_rule.items():
        case = SubElement(suite, "testcase", classname=name, name=rule)
        worst, *_ = own = worst_first(own)
        text = "\n".join(f"{each.status}: {each.message}" for each in own)
        if worst in failing:
            SubElement(case, "failure", message=worst.message).text = text
        elif worst.status == "skipped":
            SubElement(case, "skipped", message=worst.message)
        else:
            SubElement(case, "system-out").text = text
    _count(suite)


def _count(element: Element) -> None:
    tags = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    for total, tag in tags.items():
        element.set(total, str(len(element.findall(f".//{tag}"))))
