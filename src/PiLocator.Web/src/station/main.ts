import { Page } from "../page/page";
import { Station } from "./backend";

const page: Page = new Page(new Station((template, tiles) => page.map.addTiles(template, tiles)));
