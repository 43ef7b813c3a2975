formatVersion: 1
name: pitch28
description: 4.92:1 out to 70° at a 28 mm pitch, tuned by coupling.
band: 1.016GHz:5GHz
maxScanDeg: 70
vswrLimit: 2.5
efficiencyFloor: 0.7
pitchM: 28mm
geometry:
  feedOhm: 100
  referenceHz: 2.5GHz
  heightM: 26.42mm
  slab: { thicknessM: 17.37mm, eps: 1.7 }
  dipole: { widthM: 11.26mm, feedGapM: 1mm, tipGapM: 2.8mm }
  feed: post
  balun: { openOhm: 38.62, openDeg: 67.58, shortOhm: 197.2, shortDeg: 45.52 }
groups:
  - { name: coupling, diode: SMV2020-079, series: 2 }
