import io
import json
import zipfile

import pytest

from exogen.assignment.limits import Limits
from grader.submissions import collect


class Make:
    """Builds the files that students send."""

    def __init__(self, folder):
        self.folder = folder

    @staticmethod
    def cell(source, *printed, kind="code", failed=False):
        outputs = [{"output_type": "stream", "name": "stdout", "text": text} for text in printed]
        if failed:
            outputs.append({"output_type": "error", "ename": "NameError", "evalue": "", "traceback": []})
        return {"cell_type": kind, "metadata": {}, "source": source.splitlines(True), "outputs": outputs}

    def notebook(self, *cells):
        cells = cells or ['SHEET = "K7M-4QXP"', 'answer("acid.volume", "9,94 mL")']
        cells = [self.cell(cell) if isinstance(cell, str) else cell for cell in cells]
        return json.dumps({"cells": cells, "nbformat": 4, "nbformat_minor": 5}, ensure_ascii=False).encode()

    @staticmethod
    def zip(members, method=zipfile.ZIP_DEFLATED):
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for name, data in members.items():
                archive.writestr(zipfile.ZipInfo(name, (2026, 3, 14, 9, 30, 0)), data, method)
        return stream.getvalue()

    def file(self, name, data):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
        return path

    def collect(self, name, data, **limits):
        return list(collect([self.file(name, data)], Limits(**limits)))

    def read(self, *cells):
        (submission,) = self.collect("tp.ipynb", self.notebook(*cells))
        return submission


@pytest.fixture
def make(tmp_path):
    return Make(tmp_path)
