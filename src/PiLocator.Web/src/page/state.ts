// Generated from the DTOs in PiLocator.Formats by PageTypesTests: do not edit. docs/page.md describes each field.

export interface State {
  answer: Answer;
  pings_received: number;
  frequency_hz: number;
  near: Near | null;
  time: string | null;
  hunt: Hunt;
  vehicle: Vehicle | null;
  guidance: Guidance;
  gps: Device | null;
  radio: Device | null;
  warnings: string[];
  free_bytes: number | null;
  last_ping: LastPing | null;
  noise_floor_db: number | null;
  beacons: Beacon[];
  list: BeaconTable | null;
  marks: Mark[];
  marks_average: Place | null;
  demo: boolean;
  truth: Truth | null;
  found: Truth | null;
  spectrum: Spectrum | null;
  track: Track;
  pings: Pings;
  heat_map: HeatMap | null;
}

export interface Station {
  formats: string[];
  tiles: Tiles | null;
  map: Map | null;
  most_map_bytes: number;
}

export interface PastHunts {
  hunts: PastHunt[];
}

export interface PlanOffer {
  plan: Plan;
  files: PlanFile[];
}

export interface Fields {
  fields: Field[];
}

export interface Answer {
  status: AnswerStatus;
  reason: string | null;
  reason_code: ReasonKind | null;
  frequency_hz: number;
  heard_hz: number | null;
  pings_used: number;
  pings_rejected: number;
  rms_hz: number | null;
  last_ping_time: string | null;
  candidates: Candidate[];
}

export interface Near {
  latitude: number;
  longitude: number;
  radius_m: number | null;
}

export interface Hunt {
  name: string | null;
  paused: boolean;
  kept: boolean;
}

export interface Vehicle {
  latitude: number;
  longitude: number;
  altitude_m: number | null;
  speed_m_s: number | null;
  course_deg: number | null;
}

export interface Guidance {
  advice: string;
  action: string;
  detail: string;
  variation_deg: number | null;
  advised_course_deg: number | null;
  steer: Steer | null;
  pointer: Pointer | null;
  on_foot: boolean;
}

export interface Device {
  state: DeviceState;
  summary: string;
  detail: string | null;
}

export interface LastPing {
  number: number;
  age_s: number;
  frequency_hz: number;
  snr_db: number | null;
}

export interface Beacon {
  id: number;
  followed: boolean;
  frequency_hz: number;
  snr_db: number;
  period_s: number;
  duration_s: number;
  silent_s: number;
  signal: string | null;
}

export interface BeaconTable {
  beacons: BeaconRow[];
  receiver_error_hz: number | null;
  listed: number;
  done: number;
  chosen: number | null;
  chosen_by_hunter: boolean;
}

export interface Mark {
  latitude: number;
  longitude: number;
  time: string | null;
}

export interface Place {
  latitude: number;
  longitude: number;
}

export interface Truth {
  latitude: number;
  longitude: number;
  miss_m: number | null;
  held_by: number | null;
}

export interface Spectrum {
  first_hz: number;
  step_hz: number;
  levels_db: (number | null)[];
}

export interface Track {
  latitude: number[];
  longitude: number[];
  shift_hz: (number | null)[];
}

export interface Pings {
  start: string | null;
  time_s: number[];
  frequency_hz: number[];
  fitted_hz: (number | null)[];
  rejected: number[];
}

export interface HeatMap {
  north: number;
  west: number;
  south: number;
  east: number;
  size: number;
  least_hz2: number;
  most_hz2: number;
  levels: string;
}

export interface Tiles {
  min_zoom: number;
  max_zoom: number;
  attribution: string;
  vector: boolean;
  bounds: number[] | null;
  layers: string[];
}

export interface Map {
  bytes: number;
  edition: string;
  removable: boolean;
}

export interface PastHunt {
  name: string;
  bytes: number;
  start: string | null;
  frequency_hz: number | null;
  fix: Near | null;
  beacons_fixed: number;
  found: Place | null;
  damage: string | null;
}

export interface Plan {
  pattern: string;
  height_m: number;
  speed_m_s: number;
  frequency_hz: number;
  centre: Place;
  radius_m: number;
  takeoff: Place | null;
  length_m: number;
  duration_s: number;
  median_error_m: number;
  worst_error_m: number;
  flights: Flight[];
  summary: string[];
  warnings: string[];
}

export interface PlanFile {
  name: string;
  text: string;
}

export interface Field {
  name: string;
  label: string;
  hint: string;
  common: boolean;
  kind: FieldKind;
  choices: string[];
  value: string;
  usual: string;
  unset: string;
  locked: boolean;
}

export type AnswerStatus = "none" | "ambiguous" | "fix";

export type ReasonKind =
  | "no_hunt"
  | "waiting_for_gps"
  | "not_solved_yet"
  | "solver_failed"
  | "no_pings"
  | "no_track"
  | "too_few"
  | "standing"
  | "no_turn_yet"
  | "no_pattern"
  | "not_one_beacon"
  | "too_vague"
  | "cluttered"
  | "other_carrier"
  | "wrong_sample_rate"
  | "mirror"
  | "several_places"
  | "either_sideband"
  | "no_start"
  | "several_starts"
  | "other_clock"
  | "satellite_passes"
  | "unproven_signal"
  | "unusable_signal"
  | "not_heard"
  | "out_of_band";

export interface Candidate {
  latitude: number;
  longitude: number;
  altitude_m: number;
  probability: number;
  distance_m: number | null;
  bearing_deg: number | null;
  bearing_sigma_deg: number | null;
  ellipse95: Ellipse;
  velocity: Velocity | null;
}

export interface Steer {
  course_deg: number;
  turn_deg: number | null;
  purpose: Purpose;
  distance_m: number | null;
  distance_leads: boolean;
}

export interface Pointer {
  distance_m: number;
  bearing_deg: number;
  bearing_error_deg: number;
  bearing_leads: boolean;
  vague: boolean;
  turn_deg: number | null;
  side: Side | null;
  clock: number | null;
  arrived: boolean;
}

export type DeviceState = "missing" | "troubled" | "working";

export interface BeaconRow {
  name: string | null;
  frequency_hz: number;
  id: number | null;
  label: string;
  name_unsure: boolean;
  heard_hz: number | null;
  last_heard: string | null;
  pings_received: number;
  snr_db: number | null;
  pulses_per_minute: number | null;
  rate_changed: boolean;
  rate_not_as_listed: boolean;
  done: boolean;
  note: string;
  answer: Answer;
}

export interface Flight {
  length_m: number;
  duration_s: number;
  waypoints: Place[];
}

export type FieldKind = "text" | "choice" | "switch" | "place" | "table";

export interface Ellipse {
  semi_major_m: number;
  semi_minor_m: number;
  azimuth_deg: number;
}

export interface Velocity {
  speed_m_s: number;
  course_deg: number;
}

export type Purpose = 0 | 1 | 2 | 3 | 4;

export type Side = "ahead" | "left" | "right";
