// The command is run by URL too, where no import map applies, so the version is named here once.
export { Command, CommanderError, InvalidArgumentError, Option } from "npm:commander@^15";
