from typing import Annotated

import typer

from counterboost.cli.common import AsJson, OptionalFile, open_instance, print_json
from counterboost.outcomes import unknown


def figures(
    file: OptionalFile = None,
    output: Annotated[str, typer.Option(metavar="DIR", help="The folder to write to.")] = "figures",
    kind: Annotated[str, typer.Option("--format", metavar="KIND", help="svg, pdf or png.")] = "svg",
    as_json: AsJson = False,
) -> None:
    """Draw the curves that the paper's Section 7 describes, with their data.

    We have not seen the paper's own plots. Without FILE these show settings a and b, and the
    text's remarks on them are tested.
    """
    from counterboost.examples import example
    from counterboost.files import make_folder, write_atomically
    from counterboost.practice.advice.curves import curves, remarks
    from counterboost.practice.laws.real_queue import require_queue
    from counterboost.printing import printable
    from counterboost.views.canvas import FORMATS, save_picture
    from counterboost.views.queue_plots import FIGURES, figure_csv, plot_figure
    from counterboost.views.terminal import NARROW, progress_bar, say, show_table

    if kind not in FORMATS:
        raise unknown("format", kind, FORMATS)
    instances = (
        {"": open_instance(file)}
        if file is not None
        else {s: example(f"setting-{s}") for s in "ab"}
    )
    queues = {
        key: require_queue(instance.require_workload()) for key, instance in instances.items()
    }
    folder, data, written = make_folder(output), {}, []
    for key, queue in queues.items():
        with progress_bar("computing") as progress:
            data[key] = curves(queue, progress)
    titles = {
        key: f"({key}) setting {key}" if key else printable(x.name)[:60]
        for key, x in instances.items()
    }
    for number in FIGURES:
        written.append(folder / f"figure-{number}.{kind}")
        save_picture(plot_figure(number, {titles[key]: data[key] for key in data}), written[-1])
        for key in data:
            written.append(folder / f"figure-{number}{key}.csv")
            write_atomically(written[-1], figure_csv(number, data[key]))
    tested = (
        [] if file is not None else sorted(remarks(data["a"], data["b"]), key=lambda r: r.figure)
    )
    if as_json:
        keys = ("figure", "says", "test", "borne_out", "finding")
        listed = [{key: getattr(remark, key) for key in keys} for remark in tested]
        print_json({"files": list(map(str, written)), "remarks": listed})
        return
    if tested:
        rows = [
            (r.figure, "yes" if r.borne_out else "NO", f"{r.says} [{r.test}]: {r.finding}")
            for r in tested
        ]
        show_table(
            rows, ("figure", "borne out", "what the text says [our test of it]"), width=NARROW
        )
        say("We have not seen the paper's plots, and drew these from its text.")
    say(f"Wrote {len(written)} files to {folder}")
