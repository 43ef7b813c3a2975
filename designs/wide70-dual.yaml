# The circuit of wide70, with a second set of groups for the dipoles along y.
formatVersion: 1
name: wide70-dual
description: wide70 with a second polarisation, tuned for φ − 90°. Coupling between the two is not modelled.
band:
  lowHz: 0.9615GHz
  highHz: 5GHz
maxScanDeg: 70
vswrLimit: 2.5
efficiencyFloor: 0.7
pitchM: 23mm
circuit:
  feedOhm: 100
  cellOhm: 188
  referenceHz: 2.5GHz
  superstrateEps: 1.7
  superstrateDeg: 88.72
  substrateDeg: 72.6
  substrateMode: tem
  dipoleH: 2.277nH
  balun:
    openOhm: 10.56
    openDeg: 16.01
    shortOhm: 199.9
    shortDeg: 55.31
  layer:
    depthDeg: 9.002
    wireH: 5.98nH
groups:
  - name: coupling
    diode: SMV1231-079
    minV: 0
    maxV: 15
  - name: layer
    diode: MAVR-011020-1411
    series: 3
    minV: 0
    maxV: 15
  - name: coupling-y
    element: coupling
    polarisation: y
    diode: SMV1231-079
    minV: 0
    maxV: 15
  - name: layer-y
    element: layer
    polarisation: y
    diode: MAVR-011020-1411
    series: 3
    minV: 0
    maxV: 15
