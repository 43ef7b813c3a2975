# The simulated 8 × 8 array, a channel for each row, seen through a divider. Its diodes are off their datasheets.
formatVersion: 1
name: hil-divider-example
analyser: { driver: litevna, port: emulator, attachment: divider, points: 101 }
simulation: { seed: 1, hiddenErrors: true }
