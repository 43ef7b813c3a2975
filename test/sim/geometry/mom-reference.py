"""Reads cases as JSON, and writes what the NumPy reference in the folder given on the command line makes of each."""
import json
import sys

import numpy as np

sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
import mom

OPEN = {"capacitanceF": 1e-30}


def cell_of(geometry, pitch):
    dipole, layer = geometry["dipole"], geometry["layer"]
    # The reference always has a wire. One that is cut along its whole length carries nothing.
    layer = layer or {"depthM": geometry["heightM"] * 0.999, "widthM": 1e-9, "offsetM": pitch / 2, "gapM": pitch / 2}
    lengths = dict(periodXMm=pitch / 2, periodYMm=pitch, heightMm=geometry["heightM"],
                   slabMm=geometry["slab"]["thicknessM"], dipoleWidthMm=dipole["widthM"], feedGapMm=dipole["feedGapM"],
                   tipGapMm=dipole["tipGapM"], layerDepthMm=layer["depthM"], wireWidthMm=layer["widthM"],
                   wireYMm=layer["offsetM"], layerGapMm=layer["gapM"])
    return mom.Cell(**{key: 1e3 * value for key, value in lengths.items()}, slabEps=geometry["slab"]["eps"],
                    substrate="post" if geometry["feed"] == "post" else "floquet")


def answer(case):
    geometry, hz = case["geometry"], [case["hz"]]
    cell, theta, phi = cell_of(geometry, case["pitchM"]), case["thetaDeg"], case["phiDeg"]
    accuracy = dict(m_max=128, n_max=32, post_terms=20, profiles=5)

    def mode(shift):
        z, r = mom.sweep(cell, theta, phi, hz, shift=shift, **accuracy)
        return mom.terminate(z, r, hz, geometry, {"layer": OPEN, **case["tuning"]})

    wanted = mode(0)
    gamma, efficiency = wanted["gamma"][0], wanted["efficiency"][0]
    if case.get("halves") == "joined":
        psi = 2 * np.pi * hz[0] / mom.C0 * np.sin(np.radians(theta)) * np.cos(np.radians(phi)) * case["pitchM"] / 4
        gamma = np.cos(psi) ** 2 * gamma + np.sin(psi) ** 2 * mode(0.5)["gamma"][0]
        efficiency *= np.cos(psi) ** 2
    return {"gammaRe": [gamma.real], "gammaIm": [gamma.imag], "efficiency": [efficiency]}


json.dump([answer(case) for case in json.load(sys.stdin)], sys.stdout)
