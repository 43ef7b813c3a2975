#include "frame.h"

#include "hardware.h"

uint16_t crc16(uint16_t crc, uint8_t byte) {
  uint8_t top = (crc >> 8) ^ byte;
  top ^= top >> 4;
  const uint16_t wide = top;
  return (crc << 8) ^ (wide << 12) ^ (wide << 5) ^ wide;
}

uint16_t crc16Word(uint16_t crc, uint16_t word) { return crc16(crc16(crc, word), word >> 8); }

// Only the number's low byte is sent, but all of it goes into the CRC, so an old frame fails however old it is.
static uint16_t crcOfNumber(uint32_t number) { return crc16Word(crc16Word(CRC_START, number), number >> 16); }

bool FrameReader::take(uint8_t byte) {
  if (byte != 0) {
    if (received_ < FRAME_CAPACITY) bytes_[received_++] = byte;
    else hasOverflowed_ = true;
    return false;
  }
  if (received_ == 0) return false;
  length_ = !hasOverflowed_ && decode() ? received_ : 0;
  received_ = 0;
  hasOverflowed_ = false;
  return true;
}

// The first byte, and each byte that stands for a zero, gives the distance to the next zero.
bool FrameReader::decode() {
  uint16_t at = 0;
  while (at < received_) {
    const uint8_t distance = bytes_[at];
    bytes_[at] = 0;
    at += distance;
  }
  return at == received_;
}

bool FrameReader::isSound(uint32_t number) const {
  if (length_ < 5 || bytes_[2] != static_cast<uint8_t>(number)) return false;
  uint16_t crc = crcOfNumber(number);
  for (uint8_t at = 1; at < length_ - 2; at++) crc = crc16(crc, bytes_[at]);
  return crc == wordAt(bytes_ + length_ - 2);
}

FrameWriter::FrameWriter(uint8_t type, uint32_t number) : crc_(crcOfNumber(number)) {
  add(type);
  add(number);
}

void FrameWriter::add(uint8_t byte) {
  if (length_ < FRAME_CAPACITY) bytes_[length_++] = byte;
  crc_ = crc16(crc_, byte);
}

void FrameWriter::add(const uint8_t *bytes, uint8_t count) {
  while (count-- > 0) add(*bytes++);
}

void FrameWriter::addWord(uint16_t word) {
  add(word);
  add(word >> 8);
}

void FrameWriter::send() {
  addWord(crc_);
  uint8_t nextZero = length_;
  for (uint8_t at = length_; at-- > 0;) {
    if (at > 0 && bytes_[at] != 0) continue;
    bytes_[at] = nextZero - at;
    nextZero = at;
  }
  for (uint8_t at = 0; at < length_; at++) hardware::send(bytes_[at]);
  hardware::send(0);
}
