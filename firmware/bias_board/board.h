// The board's commands, its watchdog on the host, its permit and its interlock.
#pragma once

#include <stdint.h>

#include "frame.h"
#include "outputs.h"

enum StartCause : uint8_t { POWER_ON = 0, RESET_PIN = 1, FIRMWARE_HUNG = 2 };

class Board {
 public:
  // `limits` may hold anything: it is used only if its checksum is right.
  explicit Board(Limits &limits) : limits_(limits), outputs_(limits) {}

  // `startCount` must differ at each start, so that frames from before it fail.
  void begin(StartCause cause, uint16_t startCount, uint32_t nowUs);
  void receive(uint8_t byte, uint32_t nowUs);
  // Call it every millisecond or so.
  void poll(uint32_t nowUs);

 private:
  enum Refusal : uint8_t { TAKEN, MALFORMED, NO_LIMITS, OUTSIDE_LIMITS, TRIPPED, STILL_MOVING, OTHER_LIMITS };

  void greet();
  void obey(uint32_t nowUs);
  Refusal takeLimits(const uint8_t *payload, uint8_t length);
  Refusal arm(const uint8_t *payload, uint8_t length);
  Refusal takeLevels(const uint8_t *payload, uint8_t length);
  Refusal takePermit(const uint8_t *payload, uint8_t length, uint32_t nowUs);
  void setPermit(bool high);
  void trip(uint8_t cause);
  bool checkDac();
  uint8_t status() const;

  Limits &limits_;
  Outputs outputs_;
  FrameReader frame_;
  StartCause startCause_ = POWER_ON;
  // Of the only frame that will be obeyed next.
  uint32_t number_ = 0;
  uint8_t trips_ = 0;
  bool permit_ = false;
  uint32_t heardAtUs_ = 0;
  uint32_t permittedAtUs_ = 0;
};
