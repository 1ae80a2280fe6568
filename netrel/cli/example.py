"""`netrel example`."""

import click

from netrel.examples import example_file, example_files


@click.command()
@click.argument("name", required=False)
def example(name: str | None) -> None:
    """List the packaged examples, or print the one called NAME.

    To start a model of your own: netrel example bridge > model.yaml
    """
    if name is not None:
        click.echo(example_file(name).read_bytes(), nl=False)
        return
    formatter = click.HelpFormatter(max_width=120)
    formatter.write_dl(
        [
            (name, file.read_text(encoding="utf-8").partition("\n")[0].strip("# "))
            for name, file in example_files().items()
        ]
    )
    click.echo(formatter.getvalue(), nl=False)
