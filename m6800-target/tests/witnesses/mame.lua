-- Loads image.bin at $0100, logs each write to $7FF0 with its time in cycles, and leaves when
-- $7FF1 is written. The ROM waits until the byte at $00FF is $A5, which is stored last.
local cpu = manager.machine.devices[":maincpu"]
local memory = cpu.spaces["program"]
local image = assert(io.open("image.bin", "rb")):read("a")
local log = assert(io.open("log.txt", "w"))
local CLOCK = 1000000 -- the default setting of the machine

for i = 1, #image do
  memory:write_u8(0xFF + i, image:byte(i))
end
tap = memory:install_write_tap(0x7FF0, 0x7FF1, "log", function(address, value)
  if address == 0x7FF0 then
    log:write(string.format("%d %.0f\n", value, manager.machine.time:as_double() * CLOCK))
  else
    log:flush()
    manager.machine:exit()
  end
end)
memory:write_u8(0xFF, 0xA5)
