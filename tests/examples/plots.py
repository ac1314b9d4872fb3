"""Runs small examples and checks what is drawn from them. Usage: plots.py PLOT_PY EXAMPLES_DIR"""

import runpy
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
from matplotlib.image import imread

SCRIPT, PROGRAMS = (Path(argument).resolve() for argument in sys.argv[1:3])
plot, overlay = (runpy.run_path(str(SCRIPT))[name] for name in ("plot", "overlay"))


def curves(axes):
    """The abscissa, the computed values and the theory of a panel."""
    ours, theory = axes.lines[-2:]
    return ours.get_xdata(), ours.get_ydata(), theory.get_ydata()


def slope(x, y):
    return np.polyfit(np.log(x), np.log(y), 1)[0]


class Plots(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="sapphire-test-"))
        self.addCleanup(shutil.rmtree, self.folder)

    def run_example(self, command):
        """Returns the printed results."""
        name, *options = command.split()
        text = subprocess.check_output([PROGRAMS / name, f"--output={self.folder}", *options],
                                       text=True)
        pairs = (line.split(" = ") for line in text.splitlines())
        return {key: float(value) for key, value in pairs}

    def run_script(self, *arguments):
        return subprocess.run([sys.executable, SCRIPT, *arguments], capture_output=True, text=True)

    def panels(self, count):
        figure = plot(self.folder)
        figure.savefig(self.folder / "drawn.png", dpi=30)
        panels = [axes for axes in figure.axes if axes.get_label() != "<colorbar>"]
        self.assertEqual(len(panels), count)
        for axes in panels:
            self.assertTrue(axes.get_title() and axes.get_xlabel() and axes.get_ylabel())
        return panels

    def assert_refused(self, message, *arguments):
        run = self.run_script(*arguments)
        self.assertEqual(run.returncode, 2)
        self.assertIn(message, run.stderr)
        self.assertNotIn("Traceback", run.stderr)

    def test_convergence_points_have_the_slope_of_their_dashes(self):
        self.run_example("convergence")
        for axes, count in zip(self.panels(2), (5, 13)):
            self.assertEqual(len(axes.lines), 2 * count)
            for points, dashes in zip(axes.lines[::2], axes.lines[1::2]):
                self.assertAlmostEqual(slope(*points.get_data()) / slope(*dashes.get_data()), 1,
                                       delta=0.1)

    def test_gyro_advection_shows_the_printed_residual(self):
        printed = self.run_example("gyro-advection --cells=12 --degree=2 --t-end=1")
        cut, residual = self.panels(2)
        x, values, theory = curves(cut)
        self.assertAlmostEqual(values[x == 0][0], printed["comoving_centre"], places=8)
        self.assertAlmostEqual(np.abs(residual.collections[0].get_array()).max(),
                               printed["comoving_residual"], places=8)

    def test_closure_shows_the_beam(self):
        printed = self.run_example("closure --lmax=3")
        beam, difference = self.panels(2)
        mu, values, theory = curves(beam)
        self.assertAlmostEqual(values[-1], printed["f_forward"], places=8)
        np.testing.assert_allclose(theory, np.exp(-18 * (1 - mu)**2) / np.sqrt(2 * np.pi))
        np.testing.assert_allclose(difference.lines[0].get_ydata(), values - theory)

    def test_a_steady_shock_drops_the_history_of_an_earlier_run(self):
        self.run_example("parallel-shock --dt=1000 --t-end=2000")
        np.testing.assert_array_equal(curves(self.panels(3)[2])[0], [0, 1000, 2000])
        self.run_example("parallel-shock --steady")
        p, values, theory = curves(self.panels(2)[0])
        rows = (p > 5) & (p < 80)
        np.testing.assert_allclose(values[rows], theory[rows], rtol=0.01)
        np.testing.assert_allclose(theory, 2**4 * 12.14, rtol=0.01)

    def test_a_shock_along_the_field_has_the_diffusive_index(self):
        self.run_example("oblique-shock --obliqueness=0 --u-shock=0.0167 --nu0=1 --alpha=-1 "
                         "--lmax=1 --p-cells=128 --x-max=100 --lnp-max=4.6")
        p, index, theory = curves(self.panels(2)[1])
        np.testing.assert_allclose(theory, -4)
        np.testing.assert_allclose(index[(p > 10) & (p < 50)], -4, atol=0.05)

    @unittest.skipUnless((PROGRAMS / "mhd-coupling").exists(), "needs a C++ compiler")
    def test_each_mhd_case_adds_a_row(self):
        printed = self.run_example("mhd-coupling --refine=0.25 --case=bell")
        t, amplitude, _ = curves(self.panels(2)[0])
        self.assertAlmostEqual(slope(np.exp(t[t >= 6]), amplitude[t >= 6]), printed["growth_rate"],
                               delta=1e-3)
        printed = self.run_example("mhd-coupling --refine=0.25 --case=modified-shock --t-end=4")
        self.assertAlmostEqual(curves(self.panels(4)[0])[1][-1], printed["cosmic_ray_pressure"])
        printed = self.run_example("mhd-coupling --refine=0.25 --method=implicit --dt=4")
        p, _, theory = curves(self.panels(6)[0])
        self.assertAlmostEqual(slope(p, theory) - 4, printed["expected_spectral_index"])

    def test_cooling_steepens_the_index_by_one(self):
        printed = self.run_example("synchrotron-cooling")
        share, index = self.panels(2)
        p, values, theory = curves(share)
        self.assertAlmostEqual(values[0], 1, delta=1e-3)
        self.assertAlmostEqual(np.abs(values / theory - 1).max(), printed["max_relative_error"])
        p, values, _ = curves(index)
        p = p / printed["expected_break_momentum"]
        np.testing.assert_allclose(values[p < 1e-2], -4.5, atol=0.02)
        np.testing.assert_allclose(values[(p > 3) & (p < 10)], -5.5, atol=0.02)

    def test_the_blast_wave_is_mirrored_and_lies_on_its_front(self):
        # With this radius no sample lies on an edge, where f has two values.
        self.run_example("blast-wave --radius=21 --cells=4 --p-cells=3")
        along, across, spectra = self.panels(3)
        for axes in along, across:
            np.testing.assert_allclose(np.hypot(*axes.lines[0].get_data()), 21)
            corners = axes.collections[0].get_coordinates()
            centres = (corners[1:, 1:] + corners[:-1, :-1]) / 2
            density = axes.collections[0].get_array().reshape(centres.shape[:2])
            np.testing.assert_allclose(density, density[::-1, ::-1], atol=1e-9 * density.max())
            peak = np.hypot(*centres.reshape(-1, 2)[density.argmax()])
            self.assertAlmostEqual(peak, 22.5, delta=4)  # the source moves from 20 to 25
        self.assertEqual([line.get_label() for line in spectra.lines],
                         ["pole", "equator", "source"])
        for line in spectra.lines:
            p, number = line.get_data()
            self.assertEqual(number.max(), 1)
            self.assertAlmostEqual(p[number.argmax()], 1, delta=0.15)

    def test_against_adds_the_curves_of_another_run(self):
        plain, damped, other = (self.folder / name for name in ("plain", "damped", "other"))
        first = self.run_example(f"closure --lmax=3 --output={plain}")
        second = self.run_example(f"closure --lmax=3 --filter=0.3 --output={damped}")
        beam = {line.get_label(): line.get_ydata() for line in overlay(damped, plain).axes[0].lines}
        self.assertEqual(list(beam), ["damped", "free streaming", "plain"])
        self.assertAlmostEqual(beam["plain"][-1], first["f_forward"], places=8)
        self.assertAlmostEqual(beam["damped"][-1], second["f_forward"], places=8)
        self.assertEqual(self.run_script(damped, "--against", plain).returncode, 0)
        self.assertTrue((damped / "plot.png").exists())
        self.run_example(f"synchrotron-cooling --cells=32 --output={other}")
        self.assert_refused("have no curves to compare", plain, "--against", other)

    def test_the_script_writes_a_picture(self):
        self.run_example("closure --lmax=3")
        self.assertEqual(self.run_script(self.folder).returncode, 0)
        pixels = imread(self.folder / "plot.png")
        self.assertGreater(np.sum(pixels[..., 2] - pixels[..., 0] > 0.4), 1000)  # the blue curves
        self.assertEqual(self.run_script(self.folder, "-o", self.folder / "a.pdf").returncode, 0)
        self.assertTrue((self.folder / "a.pdf").read_bytes().startswith(b"%PDF"))
        self.assert_refused("needs a suffix", self.folder, "-o", self.folder / "a.doc")
        self.assert_refused("No such file", self.folder, "-o", self.folder / "none" / "a.png")

    def test_wrong_directories_are_refused(self):
        self.assert_refused("is not a directory", self.folder / "none")
        self.assert_refused("holds no example's output", self.folder)
        (self.folder / "closure.pvd").touch()
        self.assert_refused("did the run of closure finish?", self.folder)
        for text, message in (("mu,f,theory\n1,2,3\n4,5", "not a whole table"),
                              ("mu,f,theory\n", "not a whole table"),
                              ("mu,f\n1,2\n", "has no column theory")):
            (self.folder / "directions.csv").write_text(text)
            self.assert_refused(message, self.folder)
        (self.folder / "convergence.pvd").touch()
        self.assert_refused("mixes convergence and closure", self.folder)
        self.assertFalse((self.folder / "plot.png").exists())


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + sys.argv[3:])
