-- OSRM's car profile with the size, the top speed and the access rules of an 18 t rigid lorry.
-- For another size, change a copy of this file and give it to `crpso roads --profile`.
local car = require("car")

local function setup()
  local profile = car.setup()
  profile.vehicle_height = 3.8 -- metres
  profile.vehicle_width = 2.55
  profile.vehicle_length = 10
  profile.vehicle_weight = 18000 -- kilograms
  profile.vehicle_max_speed = 80 -- km/h
  profile.access_tags_hierarchy = Sequence { "hgv", "motor_vehicle", "vehicle", "access" }
  profile.restrictions = Sequence { "hgv", "motor_vehicle", "vehicle" }
  return profile
end

return { setup = setup, process_way = car.process_way, process_node = car.process_node, process_turn = car.process_turn }
