"""Tunes the one-layer circuit by differential evolution on full NumPy sweeps. Reads a job as JSON; prints each result."""
import json
import sys
import time

import numpy as np
from scipy.optimize import differential_evolution

job = json.load(sys.stdin)
circuit, parts = job["circuit"], job["parts"]
hz = np.array(job["frequencyHz"])
omega, radians_per_deg = 2 * np.pi * hz, np.radians(hz / circuit["referenceHz"])


def mode_impedance(is_tm, cos_air):
    eps = circuit["superstrateEps"]
    cos_slab = np.sqrt(1 - (1 - cos_air**2) / eps)
    cos_line = 1 if is_tm and circuit["substrateMode"] == "tem" else cos_air
    free, slab, air = (circuit["cellOhm"] * (cos if is_tm else 1 / cos) for cos in (cos_air, cos_slab, cos_line))
    slab /= np.sqrt(eps)
    tangent = np.tan(circuit["superstrateDeg"] * cos_slab * radians_per_deg)
    up = (slab + 1j * free * tangent) / (slab * (free + 1j * slab * tangent))
    ground, depth = (deg * cos_line * radians_per_deg for deg in (circuit["substrateDeg"], circuit["layer"]["depthDeg"]))
    scale = 1j * air / (np.cos(ground) + 1j * air * up * np.sin(ground))
    mutual = scale * np.sin(ground - depth)
    return np.array([scale * np.sin(ground), mutual, mutual * (np.cos(depth) + 1j * air * up * np.sin(depth))])


def rlc(part, wire_h, farads):
    return part["resistanceOhm"] + 1j * (omega * (part["inductanceH"] + wire_h) - 1 / (omega * farads))


def score(log_farads, direction):
    coupling_f, layer_f = np.exp(log_farads)
    cos_air, tm_share = np.cos(np.radians(direction["thetaDeg"])), np.cos(np.radians(direction["phiDeg"])) ** 2
    z11, z12, z22 = tm_share * mode_impedance(True, cos_air) + (1 - tm_share) * mode_impedance(False, cos_air)
    induced = z12 / (z22 + rlc(parts["layer"], circuit["layer"]["wireH"], layer_f))
    aperture = z11 - z12 * induced
    load = aperture + rlc(parts["coupling"], circuit["dipoleH"], coupling_f)
    balun = circuit["balun"]
    shorted = 1j * balun["shortOhm"] * np.tan(balun["shortDeg"] * radians_per_deg)
    impedance = load * shorted / (load + shorted) - 1j * balun["openOhm"] / np.tan(balun["openDeg"] * radians_per_deg)
    size = np.abs((impedance - circuit["feedOhm"]) / (impedance + circuit["feedOhm"]))
    efficiency = (1 - size**2) * (aperture.real - parts["layer"]["resistanceOhm"] * np.abs(induced) ** 2) / load.real
    return (1 + size.max()) / (1 - size.max()), efficiency.min()


def cost(log_farads, direction):
    vswr, efficiency = score(log_farads, direction)
    return vswr + 100 * max(0, job["efficiencyFloor"] - efficiency)


results = []
bounds = [np.log(parts[name]["rangeF"]) for name in ("coupling", "layer")]
for direction in job["directions"]:
    start = time.process_time()
    found = differential_evolution(cost, bounds, args=(direction,), seed=1, tol=job["tolerance"])
    seconds = time.process_time() - start
    vswr, efficiency = score(found.x, direction)
    results.append({"worstVswr": vswr, "minEfficiency": efficiency, "seconds": seconds})
print(json.dumps(results))
