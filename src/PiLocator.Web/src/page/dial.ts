const RIM = 50;

const PICTURE = `<svg viewBox="-60 -60 120 120" role="img" aria-label="The way to steer">
  <circle r="${RIM}" class="face"/>
  <path class="arrow" d="M0-42 26-6H10V36H-10V-6H-26Z"/>
  <g class="here"><circle r="32"/><circle r="13"/></g>
  <text class="unknown" y="17">?</text>
  <g class="north"><circle cy="-${RIM}" r="9"/><text y="-45">N</text></g>
  <g class="beacon"><path/><circle cy="-${RIM}" r="7"/></g>
</svg>`;

/** Azimuths are true. */
export interface Reading {
  /** What the top of the screen points at. */
  upDeg: number;
  steerDeg: number | null;
  arrived: boolean;

  /** The beacon lies within its error of this bearing. */
  beacon?: { bearingDeg: number; errorDeg: number };
}

/** A dial whose one arrow is the way to steer. North and the beacon are only dots on its rim. */
export function makeDial(parent: HTMLElement): (reading: Reading) => void {
  parent.innerHTML = PICTURE;
  const part = (selector: string) => parent.querySelector(selector) as SVGElement;
  const turnArrow = turner(part(".arrow"));
  const turnNorth = turner(part(".north"));
  const turnBeacon = turner(part(".beacon"));

  return ({ upDeg, steerDeg, arrived, beacon }) => {
    parent.dataset.shows = steerDeg !== null ? "arrow" : arrived ? "here" : "unknown";
    turnArrow((steerDeg ?? 0) - upDeg);
    turnNorth(-upDeg);
    part(".north text").setAttribute("transform", `rotate(${upDeg} 0 -${RIM})`);
    part(".beacon").style.display = beacon ? "" : "none";
    if (!beacon) return;
    turnBeacon(beacon.bearingDeg - upDeg);
    part(".beacon path").setAttribute("d", arc(beacon.errorDeg));
  };
}

/** Turns an element the short way round, so that the arrow does not spin as it passes 180°. */
function turner(element: SVGElement): (degrees: number) => void {
  let shownDeg = 0;
  return (degrees) => {
    shownDeg = degrees + 360 * Math.round((shownDeg - degrees) / 360);
    element.style.transform = `rotate(${shownDeg}deg)`;
  };
}

function arc(halfDeg: number): string {
  const angle = (Math.min(halfDeg, 89) * Math.PI) / 180;
  const x = RIM * Math.sin(angle);
  const y = -RIM * Math.cos(angle);
  return `M${-x} ${y}A${RIM} ${RIM} 0 0 1 ${x} ${y}`;
}
