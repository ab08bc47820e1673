/** The JSON of GET /api/state, which the phone's worker gives too. docs/page.md describes each field. */
export interface State {
  answer: Answer;
  pings_received: number;
  time: string | null;
  hunt: { name: string | null; paused: boolean };
  demo: boolean;
  vehicle: Vehicle | null;
  guidance: Guidance;
  gps: Device | null;
  radio: Device | null;
  warnings: string[];
  free_bytes: number | null;
  last_ping: LastPing | null;
  noise_floor_db: number | null;
  spectrum: Spectrum | null;
  beacons: Beacon[];
  marks: Place[];
  marks_average: Place | null;
  truth: (Place & { miss_m: number | null }) | null;
  track: Track;
  pings: Pings;
  heat_map: HeatMap | null;
}

export interface Place {
  latitude: number;
  longitude: number;
}

export interface Answer {
  status: "fix" | "ambiguous" | "none";
  reason: string | null;
  frequency_hz: number;
  pings_used: number;
  pings_rejected: number;
  rms_hz: number | null;
  candidates: Candidate[];
}

export interface Candidate extends Place {
  altitude_m: number;
  probability: number;
  ellipse95: { semi_major_m: number; semi_minor_m: number; azimuth_deg: number };
}

export interface Vehicle extends Place {
  altitude_m: number | null;
  speed_m_s: number | null;
  course_deg: number | null;
}

export interface Guidance {
  advice: string;
  variation_deg: number | null;
  pointer: Pointer | null;
}

export interface Pointer {
  distance_m: number;
  bearing_deg: number;
  bearing_error_deg: number;
  bearing_leads: boolean;
  turn_deg: number | null;
  side: "ahead" | "left" | "right" | null;
  arrived: boolean;
}

export interface Device {
  state: "missing" | "troubled" | "working";
  summary: string;
  detail: string | null;
}

export interface LastPing {
  number: number;
  age_s: number;
  frequency_hz: number;
  snr_db: number | null;
}

export interface Spectrum {
  first_hz: number;
  step_hz: number;
  levels_db: (number | null)[];
}

export interface Beacon {
  id: number;
  followed: boolean;
  frequency_hz: number;
  snr_db: number;
  period_s: number;
  duration_s: number;
  silent_s: number;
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
