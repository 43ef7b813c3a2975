# Circuit values from Table 5.2 of J. Doane, "Wideband Low-Profile Antenna Arrays", Ohio State University, 2013.
# The table omits the shorted stub's length: shortDeg is fitted. Band and limits are what this model gives.
formatVersion: 1
name: tcda-ib
description: The published array with an integrated balun, not tuned. 7:1 out to 45°.
band: 0.7GHz:4.9GHz
maxScanDeg: 45
vswrLimit: 2.6
efficiencyFloor: 0.8
pitchM: 28mm
circuit: # one half cell; lengths are degrees at referenceHz
  feedOhm: 100
  cellOhm: 188
  referenceHz: 2.5GHz
  superstrateEps: 1.7
  superstrateDeg: 59
  substrateDeg: 82
  substrateMode: tem
  dipoleH: 3.5nH
  balun: { openOhm: 20, openDeg: 52, shortOhm: 169, shortDeg: 77 }
fixed:
  coupling: { capacitanceF: 1.25pF }
