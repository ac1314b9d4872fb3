"""Reads the snapshots of a run on several ranks back with VTK. Usage: pieces.py EXAMPLES_DIR"""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader

PROGRAMS = Path(sys.argv[1]).resolve()


def run(folder, ranks, command):
    name, *options = command.split()
    launcher = [os.environ.get("LAUNCHER", "mpiexec"), "-n", str(ranks)] if ranks > 1 else []
    subprocess.run([*launcher, PROGRAMS / name, *options], cwd=folder, check=True,
                   stdout=subprocess.DEVNULL)


def entries(index):
    return [(float(entry.get("timestep")), index.parent / entry.get("file"))
            for entry in ElementTree.parse(index).iter("DataSet")]


def load(path):
    in_pieces = path.suffix == ".pvtu"
    reader = vtkXMLPUnstructuredGridReader() if in_pieces else vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader


def times_in(path):
    """The time that the reader announces, and those in the arrays for ParaView and VisIt."""
    reader = load(path)
    fields = reader.GetOutput().GetFieldData()
    announced = reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS())
    return [*announced, *(fields.GetArray(name).GetValue(0) for name in ("TimeValue", "TIME"))]


def read(path):
    """The number of pieces, and the arrays at each cell's points, with cells in order of place."""
    reader = load(path)
    grid, data = reader.GetOutput(), reader.GetOutput().GetPointData()
    cells = vtk_to_numpy(grid.GetCells().GetConnectivityArray())
    cells = cells.reshape(grid.GetNumberOfCells(), -1)
    points = vtk_to_numpy(grid.GetPoints().GetData())
    cells = cells[np.lexsort(points[cells].mean(axis=1).T)]
    arrays = {data.GetArrayName(i): vtk_to_numpy(data.GetArray(i))[cells]
              for i in range(data.GetNumberOfArrays())}
    return reader.GetNumberOfPieces(), {"points": points[cells], **arrays}


class Pieces(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory(prefix="sapphire-test-")
        self.addCleanup(directory.cleanup)
        self.folder = Path(directory.name)

    def assert_like_serial(self, name, pieces):
        ours, theirs = (entries(self.folder / run / f"{name}.pvd") for run in ("split", "serial"))
        np.testing.assert_allclose([t for t, _ in ours], [t for t, _ in theirs], rtol=1e-14)
        self.assertEqual([path.suffix for _, path in ours],
                         [".pvtu" if count > 1 else ".vtu" for count in pieces])
        for (t, path), (_, serial_path), count in zip(ours, theirs, pieces):
            self.assertEqual(times_in(path), [t, t, t])
            found, arrays = read(path)
            wanted = read(serial_path)[1]
            self.assertEqual((found, list(arrays)), (count, list(wanted)))
            size = np.abs(wanted["f_000"]).max()
            for key, values in wanted.items():
                np.testing.assert_allclose(arrays[key], values, rtol=1e-12, atol=1e-13 * size)
        self.assertGreater(size, 0)

    def test_an_index_mixes_serial_and_parallel_snapshots(self):
        command = "gyro-advection --cells=7 --degree=2 --samples=2 --output-interval=0.1"
        run(self.folder, 1, f"{command} --output=serial --t-end=0.4")
        command += " --output=split --checkpoint=a.h5"
        run(self.folder, 1, f"{command} --t-end=0.1")
        for ranks, t_end in (2, 0.2), (3, 0.3), (1, 0.4):
            run(self.folder, ranks, f"{command} --resume --t-end={t_end}")
        self.assert_like_serial("gyro-advection", [1, 1, 2, 3, 1])

    def test_pieces_hold_a_slice_and_moments_of_four_axes(self):
        command = "blast-wave --cells=2 --degree=1 --p-cells=3 --radius=17"
        run(self.folder, 1, f"{command} --output=serial")
        run(self.folder, 2, f"{command} --output=split")
        self.assert_like_serial("blast-wave", [2, 2])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + sys.argv[2:])
