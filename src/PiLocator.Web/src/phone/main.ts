import { Page } from "../page/page";
import { Engine } from "./engine";
import { install } from "./install";
import { PhoneMap } from "./map-store";
import { Start } from "./start";
import { Walk } from "./walk/walk";

const engine = new Engine();
const page = new Page(engine);
const start = new Start(engine, page);
const walk = new Walk((text) => engine.call("place", text), page.units);
page.map.useMapFrom(new PhoneMap(), (tiles) => walk.showTiles(tiles));
void install(() => start.isIdle && !walk.isOpen);
