# A case for `etcsim curves`: a passenger train approaches a signal at stop, downhill.
name: Passenger train, 135 %, towards an end of authority
train:
  type: lambda
  brake_position: passenger_p
  brake_percentage: 135
  length_m: 250
  antenna_to_front_m: 5
track:
  line_speed_kmh: 140
  gradients:
    - {from_m: 0, gradient_permille: 0}
    - {from_m: 5000, gradient_permille: -8}
target:
  type: eoa_svl
  location_m: 6000
  svl_location_m: 6200
  release_speed_kmh: on_board
  level: 2
odometry:
  position_inaccuracy_m: 12
  reference_balise_m: 5700
  q_locacc_m: 2
