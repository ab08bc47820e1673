import { Page } from "../page/page";
import { Engine } from "./engine";
import { install } from "./install";
import { Start } from "./start";

const engine = new Engine();
const start = new Start(engine, new Page(engine));
void install(() => start.isIdle);
