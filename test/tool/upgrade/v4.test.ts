import { testFixtures } from "../../support/upgrade.ts";
import { vocabulary } from "../../support/upgrade-vocabulary.ts";

testFixtures("v4", vocabulary["iogx-v4"]);
