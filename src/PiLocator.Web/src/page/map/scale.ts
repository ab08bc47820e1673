import { Control, type Map as LeafletMap } from "leaflet";
import { make, setText } from "../dom";
import { LENGTHS, type Units } from "../units";

const WIDEST_PX = 110;

/** A scale bar. Leaflet's own knows no nautical miles. */
export function scaleBar(map: LeafletMap): (units: Units) => void {
  const bar = make("div", { className: "scale" });
  let shownUnits: Units = "metric";
  const draw = () => {
    const y = map.getSize().y / 2;
    const widestM = map.distance(map.containerPointToLatLng([0, y]), map.containerPointToLatLng([WIDEST_PX, y]));
    const { small, large } = LENGTHS[shownUnits];
    const unit = widestM < large.metres ? small : large;
    const power = 10 ** Math.floor(Math.log10(widestM / unit.metres));
    const round = power * ([5, 2].find((step) => step * power * unit.metres <= widestM) ?? 1);
    bar.style.width = `${(WIDEST_PX * round * unit.metres) / widestM}px`;
    setText(bar, `${round} ${unit.name}`);
  };
  Object.assign(new Control({ position: "topleft" }), { onAdd: () => bar }).addTo(map);
  map.on("moveend", draw);
  return (units) => {
    shownUnits = units;
    draw();
  };
}
