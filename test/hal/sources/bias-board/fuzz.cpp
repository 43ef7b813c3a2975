// Feeds the firmware's own parser and logic seeded noise, spoilt frames and sound frames with random contents.
// It plays the microcontroller and an LTC2688, and stops at the first broken rule. Arguments: SEED ROUNDS
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <random>
#include <vector>

#include "board.h"
#include "hardware.h"

#define REQUIRE(rule) \
  if (!(rule)) std::fprintf(stderr, "broken: %s\n", #rule), std::exit(1)

using Bytes = std::vector<uint8_t>;

static Limits limits;
static Bytes sent;
static uint16_t registers[32], outputs[16], nextReply;
static bool permit, isInterlockOpen;
static long moves, permits;

void hardware::send(uint8_t byte) { sent.push_back(byte); }
void hardware::setPermit(bool high) { permits += high && !permit, permit = high; }
bool hardware::isInterlockOpen() { return ::isInterlockOpen; }
void hardware::pulseLdac() {}
void hardware::holdClear(bool) {}
void hardware::loadId(uint8_t *id) { std::memset(id, '0', ID_LENGTH); }
void hardware::storeId(const uint8_t *) {}

uint16_t hardware::transfer(uint8_t command, uint16_t data) {
  const uint16_t reply = nextReply;
  if (command < 0x20) registers[command] = data;
  if (command >= 0x80 && command < 0xA0) nextReply = registers[command - 0x80];
  for (int output = 0; command == 0x7C && output < 16; output++) {
    if (outputs[output] == registers[output]) continue;
    const OutputLimits &own = limits.outputs[output];
    outputs[output] = registers[output];
    moves++;
    REQUIRE(!permit);
    REQUIRE(own.maxStep != 0 && outputs[output] >= own.low && outputs[output] <= own.high);
  }
  return reply;
}

static Bytes frameOf(uint8_t type, uint32_t number, const Bytes &payload) {
  sent.clear();
  FrameWriter frame(type, number);
  for (uint8_t byte : payload) frame.add(byte);
  frame.send();
  return sent;
}

int main(int, char **arguments) {
  std::mt19937 random(std::atoi(arguments[1]));
  const auto addWord = [](Bytes &bytes, uint16_t word) { bytes.push_back(word), bytes.push_back(word >> 8); };
  uint32_t nowUs = 0xFFF00000, number = 0x9E3779B1;
  Board board(limits);
  board.begin(POWER_ON, 0, nowUs);

  for (long round = std::atol(arguments[2]); round > 0; round--) {
    const char type = "LLASSSSPPRHx"[random() % 12];
    Bytes payload;
    if (random() % 4 == 0) {
      for (int count = random() % 90; count > 0; count--) payload.push_back(random() % 3 ? random() : 0);
    } else if (type == 'L') {
      payload = {uint8_t(random() % 3), 0, 200, 0, uint8_t(random() % 18)};
      for (uint16_t top : {0x4000, 0xFFFF, 0x8000, 0x8000}) addWord(payload, random() % 9 ? random() % top : 0);
    } else if (type == 'A') {
      payload = {0x0F};
      addWord(payload, limits.checksum);
    } else if (type == 'S') {
      addWord(payload, 1 << random() % 16);
      addWord(payload, random());
    } else if (type == 'P') {
      payload = {uint8_t(random() % 2)};
    }
    Bytes bytes = frameOf(type, number, payload);
    const Bytes sound = bytes;
    switch (random() % 8) {
      case 0: bytes[random() % (bytes.size() - 1)] ^= 1 << random() % 8; break;
      case 1: bytes.erase(bytes.begin() + random() % (bytes.size() - 1)); break;
      case 2: bytes = frameOf(type, number - 1 - random() % 100000, payload); break;
      case 3:
        bytes.assign(1 + random() % 300, 0);
        for (size_t at = 0; at + 1 < bytes.size(); at++) bytes[at] = random() % 2 ? random() : 1 + random() % 4;
    }

    nowUs += random() % 200 ? random() % 3000 : 300000;
    isInterlockOpen = random() % 300 == 0;
    board.poll(nowUs);
    REQUIRE(!(permit && isInterlockOpen));
    sent.clear();
    for (uint8_t byte : bytes) board.receive(byte, nowUs);
    FrameReader reply;
    bool wasObeyed = false;
    for (uint8_t byte : sent) wasObeyed |= reply.take(byte) && reply.isSound(number);
    REQUIRE(wasObeyed == (bytes == sound));
    number += wasObeyed;
  }
  std::printf("{\"moves\": %ld, \"permits\": %ld}\n", moves, permits);
}
