"""`receiptc check`."""

import json
from collections import Counter

import click

from receiptc.authoring.diagnosing import diagnose
from receiptc.authoring.draft import Draft
from receiptc.authoring.findings import Finding, finding_of
from receiptc.authoring.sources import read_template, templates_in
from receiptc.backends.profiles.behaviours import distinct_printers
from receiptc.cli.options import Inputs, format_option, input_options, printers_option
from receiptc.core.errors import ReceiptError
from receiptc.pipeline.data import STANDARD_STREAM, data_files_for


@click.command("check")
@click.argument("sources", nargs=-1, required=True)
@printers_option
@format_option
@click.option("--allow-no-data", is_flag=True, help="In a template without data, pass over the names that it reads.")
@input_options
def check_command(
    sources: tuple[str, ...], printers: tuple[str, ...], form: str, allow_no_data: bool, inputs: Inputs
) -> int:
    """Compile templates for some printers, by default one of each kind, and report all that is wrong.

    Without -d, a template NAME.rcpt is tried with the data in NAME.json, if there is such a file.
    A folder stands for all the .rcpt files in it.
    """
    if STANDARD_STREAM in sources and STANDARD_STREAM in inputs.data_files:
        raise click.UsageError("only one of the template and its data can come from standard input")
    sources = tuple(templates_in(sources))
    printers = printers or tuple(distinct_printers())
    findings = _findings(sources, printers, inputs, allow_no_data)
    counts = Counter(finding.severity for finding in findings)
    for finding in findings:
        # Programs that read the JSON know only errors and warnings.
        if form == "text" or finding.severity == "note":
            only_on = f"\n  on: {', '.join(finding.printers)}" if len(finding.printers) < len(printers) else ""
            click.echo(f"{finding}{only_on}", err=True)
    if form == "json":
        click.echo(json.dumps([finding.as_json() for finding in findings if finding.severity != "note"], indent=2))
    else:
        total = f"{counts['error']} error(s) and {counts['warning']} warning(s)"
        click.echo(f"{total} in {len(sources)} template(s) on {len(printers)} printer(s)")
    return int(bool(counts["error"] or (inputs.strict and counts["warning"])))


def _findings(
    sources: tuple[str, ...], printers: tuple[str, ...], inputs: Inputs, allow_no_data: bool
) -> list[Finding]:
    try:
        # Standard input can be read only once.
        given = inputs.data() if inputs.data_files else None
    except ReceiptError as error:
        return [finding_of(error.diagnostic, Draft(""), printers)]
    findings = []
    for source in sources:
        data = given
        data_files = data_files_for(source, inputs.data_files)
        try:
            if given is None and (data_files or inputs.settings or not allow_no_data):
                data = inputs._replace(data_files=data_files).data()
        except ReceiptError as error:
            findings.append(finding_of(error.diagnostic, Draft(""), printers))
        try:
            text, name = read_template(source, inputs.limits)
        except ReceiptError as error:
            findings.append(finding_of(error.diagnostic, Draft(""), printers))
            continue
        draft = Draft(text, name, data, search_paths=inputs.search_paths, limits=inputs.limits, now=inputs.now)
        findings += diagnose(draft, printers, inputs.optimize)
    return findings
