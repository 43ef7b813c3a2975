// The DAC's outputs: their limits, and the ramp that is the only way to move them.
#pragma once

#include <stdint.h>

#include "dac.h"

// In DAC codes.
struct OutputLimits {
  uint16_t low;
  uint16_t high;
  uint16_t safe;
  // The most that one step may move. Zero for an output that is not in use.
  uint16_t maxStep;
};

// Kept in memory that a reset does not clear, so that the board can still reach the safe levels after one.
struct Limits {
  uint16_t stepMs;
  uint16_t watchdogMs;
  OutputLimits outputs[dac::OUTPUTS];
  uint16_t checksum;

  uint16_t sum() const;
};

class Outputs {
 public:
  explicit Outputs(const Limits &limits) : limits_(limits) {}

  // Takes the levels that the DAC holds, or starts a DAC that has just been powered.
  void begin();
  // False if outputs are in use and the DAC has lost its span.
  bool isDacSound() const;
  // Every output is then at 0 V.
  void startDac();

  bool isUsed(uint8_t output) const { return limits_.outputs[output].maxStep != 0; }
  bool allows(uint8_t output, uint16_t code) const;
  bool areSafe() const;
  bool areMoving() const { return areMoving_; }

  // The output is written even if it should be there already.
  void aim(uint8_t output, uint16_t code);
  void aimAtSafe();
  // Ends the ramp of an output whose limits no longer allow its target.
  void limitsChanged();
  bool isStepDue(uint32_t nowUs) const;
  // Moves every output one step toward its target, all at the same moment.
  void step(uint32_t nowUs);

 private:
  const Limits &limits_;
  uint16_t levels_[dac::OUTPUTS] = {};
  uint16_t targets_[dac::OUTPUTS] = {};
  bool isOwed_[dac::OUTPUTS] = {};
  bool areMoving_ = false;
  uint32_t steppedAtUs_ = 0;
};
