// A plain road map, pale enough for the track to stand out. It draws the schemas of Protomaps, OpenMapTiles and Shortbread,
// and OpenStreetMap's data as GDAL converts it: each names its layers and properties in its own way.
import {
  CenteredTextSymbolizer,
  type Feature,
  GeomType,
  type LabelRule,
  LineLabelSymbolizer,
  LineSymbolizer,
  type PaintRule,
  PolygonSymbolizer,
} from "protomaps-leaflet";

const LAND = ["landuse", "landcover", "land", "natural", "multipolygons"];
const WATER = ["water", "waterway", "water_polygons", "water_lines", "ocean", "lines", "multipolygons"];
const BUILDINGS = ["buildings", "building"];
const ROADS = ["roads", "transportation", "streets", "lines"];
const ROAD_NAMES = ["roads", "transportation_name", "street_labels", "lines"];
const PLACES = ["places", "place", "place_labels", "points"];

const WOOD = /^(wood|forest)$/;
const WET = /^(water|river|stream|canal|ditch|drain)$/;
const MAIN_ROAD = /^(highway|major_road|motorway|trunk|primary|secondary|tertiary)/;
const SIDE_ROAD = /^(minor|medium_road|residential|unclassified|living_street|service|road)/;
const TRACK = /^(track|path|footway|bridleway|cycleway)/;
const SETTLEMENT = /^(locality|city|town|village|hamlet|capital|state_capital)$/;

const KIND_KEYS = ["highway", "waterway", "natural", "landuse", "place", "kind_detail", "class", "kind", "pmap:kind"];

const TEXT = { fill: "#333", stroke: "#fff", width: 2.5 };

type Test = (feature: Feature, layer: string) => boolean;

function isKind(pattern: RegExp): Test {
  return ({ props }) => KIND_KEYS.some((key) => pattern.test(String(props[key] ?? "")));
}

const isTrack = isKind(TRACK);
const isMain = isKind(MAIN_ROAD);
const isSide: Test = (feature, layer) => isKind(SIDE_ROAD)(feature, layer) && !isTrack(feature, layer);
const isRoad: Test = (feature, layer) => isMain(feature, layer) || isSide(feature, layer);
const isWater: Test = (feature, layer) => /water|ocean/.test(layer) || isKind(WET)(feature, layer);

function rules<Symbolizer>(layers: string[], shape: GeomType, test: Test, symbolizer: Symbolizer, minzoom = 0) {
  const filterOf = (layer: string) => (_: number, feature: Feature) => feature.geomType === shape && test(feature, layer);
  return layers.map((dataLayer) => ({ dataLayer, symbolizer, minzoom, filter: filterOf(dataLayer) }));
}

/** So many pixels wide at zoom 14, and growing more slowly than the map. */
function line(color: string, pixels: number, edge = 0): LineSymbolizer {
  return new LineSymbolizer({ color, width: (zoom) => pixels * 1.4 ** (Math.min(zoom, 18) - 14) + edge, lineJoin: "round" });
}

export function hasRoads(layers: string[]): boolean {
  return layers.some((layer) => ROADS.includes(layer));
}

export const PAINT_RULES: PaintRule[] = [
  ...rules(LAND, GeomType.Polygon, isKind(WOOD), new PolygonSymbolizer({ fill: "#d9e8cf" })),
  ...rules(WATER, GeomType.Polygon, isWater, new PolygonSymbolizer({ fill: "#b9d8ee" })),
  ...rules(WATER, GeomType.Line, isWater, line("#8fc0e3", 1.5), 11),
  ...rules(BUILDINGS, GeomType.Polygon, () => true, new PolygonSymbolizer({ fill: "#dcd8d2" }), 15),
  ...rules(ROADS, GeomType.Line, isTrack, new LineSymbolizer({ dash: [4, 3], color: "#a88c69", width: 1.2 }), 13),
  ...rules(ROADS, GeomType.Line, isSide, line("#8d9196", 1.8, 1.4), 11),
  ...rules(ROADS, GeomType.Line, isMain, line("#6b6f75", 3, 1.8)),
  ...rules(ROADS, GeomType.Line, isSide, line("#fff", 1.8), 13),
  ...rules(ROADS, GeomType.Line, isMain, line("#fff4c4", 3)),
];

const NAMES = ["name", "name:latin", "ref"];

export const LABEL_RULES: LabelRule[] = [
  ...rules(
    PLACES,
    GeomType.Point,
    isKind(SETTLEMENT),
    new CenteredTextSymbolizer({ ...TEXT, labelProps: NAMES, font: "700 13px sans-serif" }),
  ),
  ...rules(
    ROAD_NAMES,
    GeomType.Line,
    isRoad,
    new LineLabelSymbolizer({ ...TEXT, labelProps: NAMES, font: "12px sans-serif" }),
    13,
  ),
];
