"""Write a report as Markdown, figures and PDF."""

from pathlib import Path

from verify.files import StrPath, write_atomically
from verify.report.figures import draw_svg
from verify.report.markdown import to_markdown
from verify.report.model import Figure, Report
from verify.report.pdf import to_pdf


def render_report(report: Report, stem: str = "report") -> dict[str, bytes]:
    """The content of each file by its relative path. The same report always gives the same bytes."""
    drawings = {block.name: draw_svg(block) for block in report.blocks if isinstance(block, Figure)}
    paths = {name: f"{stem}-figures/{name}.svg" for name in drawings}
    return {
        f"{stem}.md": to_markdown(report, paths).encode(),
        f"{stem}.pdf": to_pdf(report, drawings),
        **{paths[name]: svg.encode() for name, svg in drawings.items()},
    }


def write_report(report: Report, folder: StrPath, stem: str = "report") -> list[Path]:
    """Write STEM.md, STEM.pdf and STEM-figures/*.svg, once all of them are rendered. Returns their paths."""
    files = {Path(folder, name): content for name, content in render_report(report, stem).items()}
    for path, content in files.items():
        write_atomically(path, content)
    return list(files)
