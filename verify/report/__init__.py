"""One report model, rendered as Markdown and as PDF."""
