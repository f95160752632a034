"""Attaching documents, and removing one."""

from cli.web.address import whole_number
from cli.web.workbench.access import Role
from cli.web.workbench.forms import NOTE, REASON, Action, Link, Outcome, Task, hidden, plain_report


@Action(
    name="attach",
    title="Attach documents",
    about="From a fact's page, add its invoice or order. From Tasks, supply posted files of "
    "which the books have only the hash.",
    role=Role.PREPARER,
    uploads="Documents of any kind",
    fields=lambda view, values: [hidden("position", values)],
    confirm="Attach",
)
def _attach(task: Task) -> Outcome:
    to = whole_number(task["position"], "A position") if task["position"] else None
    names, warnings = task.books.attach(
        *task.files, to=to, reason=task["reason"], dry_run=task.dry_run
    )
    title = f"{'Would attach' if task.dry_run else 'Attached'} {', '.join(names)}"
    return Outcome(
        plain_report(title if names else "Nothing new to attach", warnings=warnings),
        asks=[NOTE],
        can_confirm=bool(names),
        onward=[Link("Back to the fact", f"log/{to}")] if to else [],
    )


@Action(
    name="remove-source",
    title="Remove a file",
    about="The file is deleted from the books for good. Its hash and its facts stay.",
    role=Role.REVIEWER,
    fields=lambda view, values: [hidden("sha256", values)],
    confirm="Remove it",
)
def _remove(task: Task) -> Outcome:
    name = task.books.remove_source(task["sha256"], reason=task.reason, dry_run=task.dry_run)
    title = f"{'Would remove' if task.dry_run else 'Removed'} {name}"
    return Outcome(
        plain_report(title, "Earlier backups and audit packs still hold it."), asks=[REASON]
    )
