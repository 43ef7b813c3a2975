# Gain against scan angle, retuned beside frozen, on the simulated array and its simulated turntable:
# tcda hil run examples/hil/gain-plan.yaml
formatVersion: 1
name: Chamber test
rig: rig.yaml
steps:
  - name: H-plane gain
    check: gain
    angles: [{ thetaDeg: { from: -70, to: 70, step: 10 }, phiDeg: 90 }]
    limits: { maxScanLossDb: 6, maxGainErrorDb: 0.5 }
  - name: Retuning pays at the edge of the cone
    check: gain
    angles: [{ thetaDeg: 70, phiDeg: 90 }]
    limits: { minRetuneGainDb: 1 }
