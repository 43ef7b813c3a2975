# Finds a dead row among sixteen channels, with no calibration:
# tcda hil run examples/hil/divider-plan.yaml --inject layer-3:dead-channel
formatVersion: 1
name: Wiring test
rig: divider-rig.yaml
steps:
  - name: Every channel reaches its diodes
    check: channels
    limits: { minResponse: 0.3 }
  - name: Across the cone and back
    check: settling
    angles: [{ thetaDeg: 70, phiDeg: 90 }, { thetaDeg: 0, phiDeg: 0 }]
    limits: { maxSettleMs: 3000 }
