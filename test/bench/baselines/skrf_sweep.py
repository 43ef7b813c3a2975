"""The one-layer circuit from scikit-rf's lines and lumped parts. Reads a job as JSON; prints VSWR and seconds a sweep."""
import json
import sys
import time

import numpy as np

# Debian's scikit-rf 0.15 still uses aliases that NumPy has dropped.
for name, alias in (("complex", complex), ("float", float), ("int", int)):
    if name not in vars(np):
        setattr(np, name, alias)

import skrf
from skrf.media import DefinedGammaZ0

job = json.load(sys.stdin)
circuit, tuning = job["circuit"], job["tuning"]
hz = np.array(job["frequencyHz"])
frequency = skrf.Frequency.from_f(hz, unit="hz")
feed_ohm = circuit["feedOhm"]
media = DefinedGammaZ0(frequency, z0=feed_ohm, gamma=1j * np.radians(hz / circuit["referenceHz"]))


def line(degrees, ohm):
    section = media.line(degrees, "m", z0=ohm)
    section.renormalize(feed_ohm)
    return section


def rlc(part, wire_h):
    coil = media.inductor(part["inductanceH"] + wire_h)
    return media.resistor(part["resistanceOhm"]) ** coil ** media.capacitor(part["capacitanceF"])


def mode_impedance(is_tm, cos_air):
    eps, depth = circuit["superstrateEps"], circuit["layer"]["depthDeg"]
    cos_slab = np.sqrt(1 - (1 - cos_air**2) / eps)
    cos_line = 1 if is_tm and circuit["substrateMode"] == "tem" else cos_air
    free, slab, air = (circuit["cellOhm"] * (cos if is_tm else 1 / cos) for cos in (cos_air, cos_slab, cos_line))
    space = media.load((free - feed_ohm) / (free + feed_ohm))
    up = line(circuit["superstrateDeg"] * cos_slab, slab / np.sqrt(eps)) ** space
    down = line((circuit["substrateDeg"] - depth) * cos_line, air) ** media.short()
    return (media.shunt(up) ** line(depth * cos_line, air) ** media.shunt(down)).z


def sweep():
    cos_air, tm_share = np.cos(np.radians(job["thetaDeg"])), np.cos(np.radians(job["phiDeg"])) ** 2
    z = tm_share * mode_impedance(True, cos_air) + (1 - tm_share) * mode_impedance(False, cos_air)
    sheets = skrf.Network(frequency=frequency, s=skrf.network.z2s(z, feed_ohm), z0=feed_ohm)
    layer = rlc(tuning["layer"], circuit["layer"]["wireH"]) ** media.short()
    balun = circuit["balun"]
    shorted = media.shunt(line(balun["shortDeg"], balun["shortOhm"]) ** media.short())
    load = shorted ** rlc(tuning["coupling"], circuit["dipoleH"]) ** sheets ** layer
    impedance = load.z[:, 0, 0] + (line(balun["openDeg"], balun["openOhm"]) ** media.open()).z[:, 0, 0]
    size = np.abs((impedance - feed_ohm) / (impedance + feed_ohm))
    return (1 + size) / (1 - size)


seconds = []
for _ in range(9):
    start = time.process_time()
    vswr = sweep()
    seconds.append(time.process_time() - start)
print(json.dumps({"vswr": vswr.tolist(), "seconds": float(np.median(seconds)), "version": skrf.__version__}))
