// Frames on the serial line: COBS, with a zero byte after each. docs/bench/bias-board.md has the layout.
#pragma once

#include <stdint.h>

// CRC-16/CCITT-FALSE: polynomial 0x1021, from 0xFFFF.
uint16_t crc16(uint16_t crc, uint8_t byte);
uint16_t crc16Word(uint16_t crc, uint16_t word);
const uint16_t CRC_START = 0xFFFF;

inline uint16_t wordAt(const uint8_t *bytes) { return bytes[0] | static_cast<uint16_t>(bytes[1]) << 8; }

// Holds every output's code, with room to spare.
const uint8_t FRAME_CAPACITY = 96;

class FrameReader {
 public:
  // True when `byte` ends a frame, sound or not. The frame can be looked at until the next call.
  bool take(uint8_t byte);
  // Whether the frame is whole, and was made with this number.
  bool isSound(uint32_t number) const;

  uint8_t type() const { return bytes_[1]; }
  const uint8_t *payload() const { return bytes_ + 3; }
  uint8_t payloadLength() const { return length_ - 5; }

 private:
  bool decode();

  uint8_t bytes_[FRAME_CAPACITY] = {};
  uint8_t received_ = 0;
  bool hasOverflowed_ = false;
  // Zero for a frame that did not decode.
  uint8_t length_ = 0;
};

class FrameWriter {
 public:
  FrameWriter(uint8_t type, uint32_t number);
  void add(uint8_t byte);
  void add(const uint8_t *bytes, uint8_t count);
  void addWord(uint16_t word);
  void send();

 private:
  uint8_t bytes_[FRAME_CAPACITY];
  uint8_t length_ = 1;
  uint16_t crc_;
};
