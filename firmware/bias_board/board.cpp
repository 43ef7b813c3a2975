#include "board.h"

#include <string.h>

#include "hardware.h"

namespace {

const uint8_t PROTOCOL_VERSION = 1;
const uint8_t MAGIC[] = {'T', 'C', 'D', 'A'};
const uint8_t LOWER_CASE = 0x20;
const uint8_t MASK_LENGTH = (dac::OUTPUTS + 7) / 8;

// The bits of the status byte. The first four are trips, which latch.
const uint8_t HOST_QUIET = 0x01;
const uint8_t INTERLOCK = 0x02;
const uint8_t RESTARTED = 0x04;
const uint8_t DAC_LOST = 0x08;
const uint8_t PERMIT = 0x10;
const uint8_t MOVING = 0x20;
const uint8_t INTERLOCK_OPEN = 0x40;
const uint8_t REFUSED = 0x80;

bool isChosen(const uint8_t *mask, uint8_t output) { return mask[output / 8] >> (output % 8) & 1; }

OutputLimits limitsAt(const uint8_t *bytes) {
  return {wordAt(bytes), wordAt(bytes + 2), wordAt(bytes + 4), wordAt(bytes + 6)};
}

}  // namespace

void Board::begin(StartCause cause, uint16_t startCount, uint32_t nowUs) {
  startCause_ = cause;
  number_ = (startCount + 1UL) * 0x9E3779B1UL;
  heardAtUs_ = nowUs;
  if (cause == POWER_ON || limits_.checksum != limits_.sum()) {
    memset(&limits_, 0, sizeof limits_);
    limits_.checksum = limits_.sum();
  }
  setPermit(false);
  outputs_.begin();
  trip(RESTARTED);
}

void Board::poll(uint32_t nowUs) {
  if (hardware::isInterlockOpen()) trip(INTERLOCK);
  // While the permit is high, only its renewal counts as hearing from the host. A parked board has nothing to undo.
  const bool isQuiet = nowUs - (permit_ ? permittedAtUs_ : heardAtUs_) > limits_.watchdogMs * 1000UL;
  if (isQuiet && (permit_ || !outputs_.areSafe())) trip(HOST_QUIET);
  if (outputs_.isStepDue(nowUs) && checkDac()) outputs_.step(nowUs);
}

void Board::receive(uint8_t byte, uint32_t nowUs) {
  if (!frame_.take(byte)) return;
  // A frame that comes too late must find the board tripped.
  poll(nowUs);
  if (frame_.type() == 'H' && frame_.isSound(0) && frame_.payloadLength() == hardware::ID_LENGTH) return greet();
  if (frame_.isSound(number_)) return obey(nowUs);
  FrameWriter reply('n', 0);
  reply.add(status());
  reply.send();
}

// Anyone may ask at any time, so this feeds no watchdog. A new board takes the first host's random tag as its id.
void Board::greet() {
  uint8_t id[hardware::ID_LENGTH];
  hardware::loadId(id);
  if (id[0] == 0xFF) {
    hardware::storeId(frame_.payload());
    hardware::loadId(id);
  }
  FrameWriter reply('h', 0);
  reply.add(status());
  reply.add(MAGIC, sizeof MAGIC);
  reply.add(frame_.payload(), hardware::ID_LENGTH);
  reply.add(PROTOCOL_VERSION);
  reply.add(id, sizeof id);
  reply.add(startCause_);
  reply.addWord(number_);
  reply.addWord(number_ >> 16);
  reply.addWord(limits_.checksum);
  reply.add(DAC_MODEL);
  reply.add(dac::OUTPUTS);
  reply.addWord(dac::SPAN_MV);
  reply.addWord(dac::ZERO_CODE);
  hardware::send(0);
  reply.send();
}

void Board::obey(uint32_t nowUs) {
  const uint8_t *payload = frame_.payload();
  const uint8_t length = frame_.payloadLength();
  const bool isRead = frame_.type() == 'R' && length == 0;
  heardAtUs_ = nowUs;
  Refusal refusal = isRead ? TAKEN : MALFORMED;
  switch (frame_.type()) {
    case 'L': refusal = takeLimits(payload, length); break;
    case 'A': refusal = arm(payload, length); break;
    case 'S': refusal = takeLevels(payload, length); break;
    case 'P': refusal = takePermit(payload, length, nowUs); break;
  }
  poll(nowUs);
  if (isRead && !checkDac()) refusal = TRIPPED;

  FrameWriter reply(frame_.type() | LOWER_CASE, number_++);
  reply.add(refusal == TAKEN ? status() : status() | REFUSED);
  if (refusal != TAKEN) reply.add(refusal);
  else if (isRead) for (uint8_t output = 0; output < dac::OUTPUTS; output++) reply.addWord(dac::read(output));
  reply.send();
}

Board::Refusal Board::takeLimits(const uint8_t *payload, uint8_t length) {
  if (length < 5 || (length - 5) % 8 != 0) return MALFORMED;
  const uint8_t first = payload[4];
  const uint8_t count = (length - 5) / 8;
  if (first + count > dac::OUTPUTS) return MALFORMED;
  for (uint8_t index = 0; index < count; index++) {
    const OutputLimits given = limitsAt(payload + 5 + 8 * index);
    if (given.safe < given.low || given.safe > given.high) return OUTSIDE_LIMITS;
  }
  setPermit(false);
  limits_.stepMs = wordAt(payload);
  limits_.watchdogMs = wordAt(payload + 2);
  for (uint8_t index = 0; index < count; index++) limits_.outputs[first + index] = limitsAt(payload + 5 + 8 * index);
  limits_.checksum = limits_.sum();
  outputs_.limitsChanged();
  return TAKEN;
}

// Clears only the trips that the host names, so none goes unseen. An open interlock trips again before the reply.
Board::Refusal Board::arm(const uint8_t *payload, uint8_t length) {
  if (length != 3) return MALFORMED;
  if (limits_.watchdogMs == 0) return NO_LIMITS;
  if (wordAt(payload + 1) != limits_.checksum) return OTHER_LIMITS;
  trips_ &= ~payload[0];
  return TAKEN;
}

// All of the levels are taken, or none. A tripped board takes only the safe levels.
Board::Refusal Board::takeLevels(const uint8_t *payload, uint8_t length) {
  uint8_t at = MASK_LENGTH;
  for (uint8_t output = 0; output < dac::OUTPUTS; output++) {
    if (at > length) return MALFORMED;
    if (!isChosen(payload, output)) continue;
    if (at + 2 > length) return MALFORMED;
    const uint16_t code = wordAt(payload + at);
    if (!outputs_.isUsed(output)) return NO_LIMITS;
    if (!outputs_.allows(output, code)) return OUTSIDE_LIMITS;
    if (trips_ != 0 && code != limits_.outputs[output].safe) return TRIPPED;
    at += 2;
  }
  if (at != length) return MALFORMED;
  setPermit(false);
  at = MASK_LENGTH;
  for (uint8_t output = 0; output < dac::OUTPUTS; output++) {
    if (!isChosen(payload, output)) continue;
    outputs_.aim(output, wordAt(payload + at));
    at += 2;
  }
  return TAKEN;
}

Board::Refusal Board::takePermit(const uint8_t *payload, uint8_t length, uint32_t nowUs) {
  if (length != 1 || payload[0] > 1) return MALFORMED;
  if (payload[0] == 1 && trips_ != 0) return TRIPPED;
  if (payload[0] == 1 && outputs_.areMoving()) return STILL_MOVING;
  permittedAtUs_ = nowUs;
  setPermit(payload[0] == 1);
  return TAKEN;
}

void Board::setPermit(bool high) {
  permit_ = high;
  hardware::setPermit(high);
}

void Board::trip(uint8_t cause) {
  setPermit(false);
  trips_ |= cause;
  outputs_.aimAtSafe();
}

bool Board::checkDac() {
  if (outputs_.isDacSound()) return true;
  trip(DAC_LOST);
  outputs_.startDac();
  // A DAC that still does not answer is left at 0 V: a code might mean any voltage.
  if (dac::hasSpan()) outputs_.aimAtSafe();
  return false;
}

uint8_t Board::status() const {
  return trips_ | (permit_ ? PERMIT : 0) | (outputs_.areMoving() ? MOVING : 0) |
         (hardware::isInterlockOpen() ? INTERLOCK_OPEN : 0);
}
