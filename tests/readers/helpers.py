"""Small files written for these tests, and short ways to read them."""

import io
import json
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from subviz.problem.errors import InputError
from subviz.readers import ReadOptions, read_instance

WIDE = "zone,North,Mühle,East\n00101,4.5,9,1207.25\n00102,6,3.25,8\n00230,11,5,2\n"
COSTS = [[4.5, 9, 1207.25], [6, 3.25, 8], [11, 5, 2]]
LONG = "client,site,minutes,demand\na,North,4,10\na,South,7,10\nb,North,3,20\nb,South,2,20\nc,South,1,5\n"
POINTS = "name,x,y,demand\nP,0,0,1\nQ,3,4,2\nR,-6,-8,3\n"
BARE = "0.9,0.1,0.4\n0.2,0.8,0.5\n"
COV = "0.5,2,1.5\n1,0\n1,1\n0,1\n"
PMED = " 4 4 2\n 1 2 1\n 2 3 4\n 3 4 2\n 2 1 5\n"
SCP = " 3 4\n 1 1 2 3\n 2\n 1 2\n 1\n 3\n 3\n 1 3 4\n"


def tsplib(kind="EUC_2D", nodes=("0 0", "1 1.2", "30 40")):
    lines = "".join(f"{number} {node}\n" for number, node in enumerate(nodes, 1))
    return f"NAME : t\nDIMENSION : {len(nodes)}\nEDGE_WEIGHT_TYPE : {kind}\nNODE_COORD_SECTION\n{lines}EOF\n"


def workbook(rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def zipped(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def rewritten(content, old, new):
    """An archive with a change to whichever of its parts have `old`."""
    with zipfile.ZipFile(io.BytesIO(content)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    assert any(old in part for part in parts.values())
    return zipped({name: part.replace(old, new) for name, part in parts.items()})


def export(name):
    return (Path(__file__).parent / "exports" / name).read_bytes()


def geojson(*features, **more):
    """From pairs of a geometry and its properties. A list stands for a point."""
    geometries = ({"type": "Point", "coordinates": own} if isinstance(own, list) else own for own, _ in features)
    listed = [
        {"type": "Feature", "geometry": g, "properties": p} for g, (_, p) in zip(geometries, features, strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed, **more})


def npy(array):
    np.save(stream := io.BytesIO(), array)
    return stream.getvalue()


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_instance("file.csv", content, ReadOptions(**{"k": 1, **options}))


def costs(content, **options):
    return read(content, values="cost", **options).data.matrix.tolist()


def covers(instance):
    return [instance.data.column(site).tolist() for site in range(instance.n)]


def notes(instance):
    return " ".join(instance.notes)


def warnings(content, **options):
    return " ".join(read(content, **options).warnings)


def refusal(content, **options):
    with pytest.raises(InputError) as caught:
        read(content, **options)
    return str(caught.value)


def saved(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name
