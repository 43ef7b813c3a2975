#include "outputs.h"

#include "frame.h"

uint16_t Limits::sum() const {
  uint16_t crc = crc16Word(crc16Word(CRC_START, stepMs), watchdogMs);
  for (const OutputLimits &each : outputs) {
    crc = crc16Word(crc16Word(crc16Word(crc16Word(crc, each.low), each.high), each.safe), each.maxStep);
  }
  return crc;
}

void Outputs::begin() {
  if (!dac::hasSpan()) return startDac();
  for (uint8_t output = 0; output < dac::OUTPUTS; output++) levels_[output] = targets_[output] = dac::read(output);
  // A reset may have come between staging and loading.
  dac::load();
}

void Outputs::startDac() {
  dac::start();
  for (uint8_t output = 0; output < dac::OUTPUTS; output++) {
    levels_[output] = targets_[output] = dac::ZERO_CODE;
    isOwed_[output] = false;
  }
  areMoving_ = false;
}

bool Outputs::isDacSound() const {
  for (uint8_t output = 0; output < dac::OUTPUTS; output++) {
    if (isUsed(output)) return dac::hasSpan();
  }
  return true;
}

bool Outputs::allows(uint8_t output, uint16_t code) const {
  return isUsed(output) && code >= limits_.outputs[output].low && code <= limits_.outputs[output].high;
}

bool Outputs::areSafe() const {
  for (uint8_t output = 0; output < dac::OUTPUTS; output++) {
    const uint16_t safe = limits_.outputs[output].safe;
    if (isUsed(output) && (levels_[output] != safe || targets_[output] != safe)) return false;
  }
  return true;
}

void Outputs::aim(uint8_t output, uint16_t code) {
  targets_[output] = code;
  isOwed_[output] = areMoving_ = true;
}

void Outputs::aimAtSafe() {
  for (uint8_t output = 0; output < dac::OUTPUTS; output++) {
    const uint16_t safe = limits_.outputs[output].safe;
    if (isUsed(output) && targets_[output] != safe) aim(output, safe);
  }
}

void Outputs::limitsChanged() {
  for (uint8_t output = 0; output < dac::OUTPUTS; output++) {
    if (allows(output, targets_[output])) continue;
    targets_[output] = levels_[output];
    isOwed_[output] = false;
  }
}

bool Outputs::isStepDue(uint32_t nowUs) const { return areMoving_ && nowUs - steppedAtUs_ >= limits_.stepMs * 1000UL; }

// A level that is outside the limits goes straight to the nearer one.
static uint16_t nextCode(uint16_t level, uint16_t target, const OutputLimits &limits) {
  uint16_t code = target;
  if (target > level && target - level > limits.maxStep) code = level + limits.maxStep;
  if (target < level && level - target > limits.maxStep) code = level - limits.maxStep;
  return code < limits.low ? limits.low : code > limits.high ? limits.high : code;
}

void Outputs::step(uint32_t nowUs) {
  areMoving_ = false;
  for (uint8_t output = 0; output < dac::OUTPUTS; output++) {
    if (!isOwed_[output]) continue;
    levels_[output] = nextCode(levels_[output], targets_[output], limits_.outputs[output]);
    dac::stage(output, levels_[output]);
    isOwed_[output] = levels_[output] != targets_[output];
    areMoving_ |= isOwed_[output];
  }
  dac::load();
  steppedAtUs_ = nowUs;
}
