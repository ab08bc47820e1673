import { Page } from "../page/page";
import { Station } from "./backend";
import { StationMap } from "./map-store";

new Page(new Station()).map.useMapFrom(new StationMap());
