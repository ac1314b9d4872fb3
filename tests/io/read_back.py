"""Reads our files with VTK and h5py themselves. Usage: read_back.py WRITE_SAMPLES FILES_MD HDF5"""

import math
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import h5py
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def read_series(kind):
    (entry,) = ElementTree.parse(f'<{kind}> & "é".pvd').iter("DataSet")
    assert float(entry.get("timestep")) == 0.25
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(entry.get("file"))
    reader.Update()
    return reader.GetOutput()


def check_cells(grid, dimensions, size):
    """Wrongly ordered corners would give cells of the wrong size."""
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    name = ["Length", "Area", "Volume"][dimensions - 1]
    values = vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(name))
    np.testing.assert_allclose(values, size / len(values), rtol=1e-12)


def check_snapshot(kind):
    spatial, has_momentum = divmod(kind, 2)
    shown = min(spatial + has_momentum, 3)
    grid = read_series(kind)
    points = vtk_to_numpy(grid.GetPoints().GetData())
    x, y, z = (points[:, a] * (a < spatial) for a in range(3))
    p = 2.2 if kind == 7 else points[:, spatial] if has_momentum else 1
    data = grid.GetPointData()
    shape = 1 + x + 2 * y * y - x * z
    density = math.sqrt(4 * math.pi) * shape * (7.5 if has_momentum else 1)
    wanted = {"f_000": shape / p, "f_210": x * y / p**2, "f_221": 0, "number_density": density}
    for name, values in wanted.items():
        np.testing.assert_allclose(vtk_to_numpy(data.GetArray(name)), values, atol=1e-12)
    tensor = vtk_to_numpy(data.GetArray("pressure_tensor"))
    assert tensor.shape == (len(points), 9) and np.all(tensor[:, 1] * x * y <= 0)
    assert grid.GetFieldData().GetArray("TIME").GetValue(0) == 0.25
    cells = math.prod([9, 2, 2][:spatial]) * (3 if shown > spatial else 1)
    assert (grid.GetNumberOfPoints(), grid.GetNumberOfCells()) == (cells * 3**shown, cells << shown)
    check_cells(grid, shown, (3 if spatial else 1) * (3 if shown > spatial else 1))


def check_manual(manual):
    """Runs the manual's own lines for h5py."""
    names = {}
    exec(re.search(r"```python\n(.*?)```", manual, re.S).group(1), names)
    with h5py.File("state.h5") as file:
        x, y = file["mesh/x/nodes"][:], file["mesh/y/nodes"][:]
        assert file.attrs["version"] == 1 and list(file["extra"]) == [3.5, -2]
        assert file["mesh/y"].attrs["lower_boundary"] == b"periodic"
    wanted = (1 + x + 2 * y[:, None] ** 2) / names["p"][:, None, None, None]
    np.testing.assert_allclose(names["f_000"], wanted, rtol=1e-14)


def main():
    manual = Path(sys.argv[2]).read_text()
    writer = os.path.abspath(sys.argv[1])
    with tempfile.TemporaryDirectory() as directory:
        os.chdir(directory)
        subprocess.run([writer], check=True)
        for kind in range(1, 8):
            check_snapshot(kind)
        if sys.argv[3] == "true":
            check_manual(manual)


if __name__ == "__main__":
    main()
