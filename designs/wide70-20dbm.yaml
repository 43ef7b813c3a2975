formatVersion: 1
name: wide70-20dbm
description: 5.20:1 out to 70° at 20 dBm, tuned by coupling and layer. Predicted VSWR 2.375 and efficiency 0.702 at worst.
madeBy: tcda design optimize --power 20dBm --band 961.5MHz:5GHz --starts 2
band:
  lowHz: 0.9615GHz
  highHz: 5GHz
maxScanDeg: 70
vswrLimit: 2.5
efficiencyFloor: 0.7
powerDbm: 20
pitchM: 23mm
circuit:
  feedOhm: 100
  cellOhm: 188
  referenceHz: 2.5GHz
  superstrateEps: 1.7
  superstrateDeg: 90.8
  substrateDeg: 71.29
  substrateMode: tem
  dipoleH: 1.955nH
  balun:
    openOhm: 10.43
    openDeg: 15.04
    shortOhm: 199.9
    shortDeg: 56.05
  layer:
    depthDeg: 9.006
    wireH: 5.208nH
groups:
  - name: coupling
    diode: BB857
    series: 3
    minV: 1
    maxV: 28
  - name: layer
    diode: MAVR-011020-1411
    series: 3
    parallel: 3
    minV: 0
    maxV: 15
