formatVersion: 1
name: wide70-20dbm
description: 5.20:1 out to 70° at 20 dBm, tuned by coupling and layer. Predicted VSWR 2.410 and efficiency 0.722 at worst.
madeBy: tcda design optimize --power 20dBm --band 961.5MHz:5GHz --efficiency 0.72 --coupling BB857,series=5,parallel=2
  --layer MAVR-011020,series=5,parallel=2 --starts 2
band:
  lowHz: 0.9615GHz
  highHz: 5GHz
maxScanDeg: 70
vswrLimit: 2.5
efficiencyFloor: 0.72
powerDbm: 20
pitchM: 23mm
circuit:
  feedOhm: 100
  cellOhm: 188
  referenceHz: 2.5GHz
  superstrateEps: 1.7
  superstrateDeg: 87.19
  substrateDeg: 73.02
  substrateMode: tem
  dipoleH: 1.542nH
  balun:
    openOhm: 10.23
    openDeg: 15.65
    shortOhm: 199.9
    shortDeg: 55.92
  layer:
    depthDeg: 9
    wireH: 11.96nH
groups:
  - name: coupling
    diode: BB857
    series: 5
    parallel: 2
    minV: 1
    maxV: 28
  - name: layer
    diode: MAVR-011020-1411
    series: 5
    parallel: 2
    minV: 0
    maxV: 15
