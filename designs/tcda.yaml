# Circuit values from Table 5.1 of J. Doane, "Wideband Low-Profile Antenna Arrays", Ohio State University, 2013.
# They were optimised for broadside. The band is where this model gives VSWR ≤ 2 there; the limits hold over the cone.
formatVersion: 1
name: tcda
description: The published array with no balun, not tuned. 5.5:1 at VSWR 2 at broadside; far worse in the E-plane.
band: 0.835GHz:4.61GHz
maxScanDeg: 45
vswrLimit: 7.2
efficiencyFloor: 0.4
pitchM: 28mm
circuit: # one half cell; lengths are degrees at referenceHz
  feedOhm: 100
  cellOhm: 188
  referenceHz: 2.5GHz
  superstrateEps: 1.7
  superstrateDeg: 64
  substrateDeg: 84
  substrateMode: floquet
  dipoleH: 3nH
fixed:
  coupling: { capacitanceF: 2pF }
