"""Joining documents into one for the printer."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path

from exogen.files import replacing, scratch_beside

# PDFium holds about twice what it imports, so a year group is joined a batch at a time.
_BATCH_BYTES = 100_000_000


def join(documents: Iterable[Path], target: Path) -> None:
    """Each document starts on a new sheet of paper when both sides are printed."""
    so_far = scratch_beside(target)
    with replacing(target) as temporary:
        try:
            for rank, batch in enumerate(_batches(documents)):
                if rank:
                    temporary.replace(so_far)
                _append(so_far if rank else None, batch, temporary)
        finally:
            so_far.unlink(missing_ok=True)


def _batches(documents: Iterable[Path]) -> Iterator[list[Path]]:
    batch, size = list[Path](), 0
    for path in documents:
        if size >= _BATCH_BYTES:
            yield batch
            batch, size = [], 0
        batch.append(path)
        size += path.stat().st_size
    yield batch


def _append(start: Path | None, documents: list[Path], target: Path) -> None:
    from pypdfium2 import PdfDocument, raw

    with ExitStack() as stack:
        whole = stack.enter_context(PdfDocument(stack.enter_context(start.open("rb"))) if start else PdfDocument.new())
        for path in documents:
            with PdfDocument(path.read_bytes()) as document:
                whole.import_pages(document)
                if len(document) % 2:
                    whole.new_page(*document.get_page_size(0)).close()
        with target.open("wb") as output:
            # An incremental save copies the earlier pages without loading them.
            whole.save(output, flags=raw.FPDF_INCREMENTAL if start else 0)
