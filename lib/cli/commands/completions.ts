// `genome completions`: a completion script for bash, zsh or fish, from the option table.

import { standardOutput } from "../../output/stream.ts";
import {
  type CommandName,
  COMMANDS,
  type Flag,
  FLAGS,
  flagsOf,
  NAMED_COMMANDS,
  type Options,
  SHELLS,
} from "../options.ts";
import { misuse } from "../parse.ts";

/** What can stand at a place on the command line: paths, or these words. */
type Candidates = "files" | "folders" | readonly unknown[];

const SCRIPTS: Record<typeof SHELLS[number], () => string> = { bash, zsh, fish };

/** The benchmark comes last, as the case that matches when no command is named. */
const ALL_COMMANDS: CommandName[] = [...NAMED_COMMANDS, "benchmark"];

export function run({ operands: [shell] }: Options): void {
  if (!shell) throw misuse("completions", `Name a shell: ${SHELLS.join(", ")}.`);
  standardOutput.write(SCRIPTS[shell as keyof typeof SCRIPTS]());
}

function flags(command: CommandName): Flag[] {
  return flagsOf(command).map((key) => FLAGS[key]);
}

function valuesOf({ value }: Flag): Candidates {
  if (value?.placeholder === "FILE") return "files";
  return value?.placeholder === "DIR" ? "folders" : value?.choices ?? [];
}

function operandsOf(command: CommandName): Candidates {
  return command === "benchmark" ? NAMED_COMMANDS : COMMANDS[command].operands ?? [];
}

function casePattern(command: CommandName): string {
  return command === "benchmark" ? "*" : command;
}

/** The same form works in all three shells. */
function quote(text: string): string {
  return `'${text.replaceAll("'", `'"'"'`)}'`;
}

function bash(): string {
  const offer = (candidates: Candidates): string =>
    typeof candidates === "string"
      ? `compopt -o ${candidates === "files" ? "default" : "dirnames"}`
      : `words="${candidates.join(" ")}"`;
  const cases = ALL_COMMANDS.map((command) => {
    const values = flags(command).filter((flag) => flag.value)
      .map((flag) => `        ${flag.names.join("|")}) ${offer(valuesOf(flag))} ;;\n`);
    const names = offer(flags(command).flatMap((flag) => flag.names));
    return `    ${casePattern(command)})
      case $3 in
${values.join("")}        *) if [[ $2 == -* ]]; then ${names}; else ${
      offer(operandsOf(command))
    }; fi ;;
      esac ;;\n`;
  });
  return `_genome() {
  local words= command=
  ((COMP_CWORD > 1)) && command=\${COMP_WORDS[1]}
  case $command in
${cases.join("")}  esac
  COMPREPLY=($(compgen -W "$words" -- "$2"))
}
complete -F _genome genome
`;
}

function zsh(): string {
  const offer = (candidates: Candidates): string => {
    if (typeof candidates === "string") return candidates === "files" ? "_files" : "_files -/";
    return candidates.length > 0 ? `(${candidates.join(" ")})` : " ";
  };
  const describe = (flag: Flag, name: string): string => {
    const repeat = Array.isArray(flag.default) ? "*" : "";
    if (!flag.value) return `${name}[${flag.help}]`;
    const joined = name.startsWith("--") ? "=" : "+";
    return `${repeat}${name}${joined}[${flag.help}]:${flag.value.placeholder}:${
      offer(valuesOf(flag))
    }`;
  };
  const cases = ALL_COMMANDS.map((command) => {
    const operands = operandsOf(command);
    const specifications = [
      ...flags(command).flatMap((flag) => flag.names.map((name) => describe(flag, name))),
      `${operands === "files" ? "*" : "1"}:argument:${offer(operands)}`,
    ];
    const skip = command === "benchmark" ? "" : "shift words; ((CURRENT--)); ";
    const list = specifications.map(quote).join(" \\\n      ");
    return `    ${casePattern(command)}) ${skip}_arguments \\\n      ${list} ;;\n`;
  });
  return `#compdef genome
_genome() {
  local command=
  ((CURRENT > 2)) && command=$words[2]
  case $command in
${cases.join("")}  esac
}
if [[ $funcstack[1] == _genome ]]; then _genome "$@"; else compdef _genome genome; fi
`;
}

function fish(): string {
  const offer = (candidates: Candidates): string => {
    if (candidates === "files") return "-F";
    const words = candidates === "folders" ? "(__fish_complete_directories)" : candidates.join(" ");
    return `-f -a ${quote(words)}`;
  };
  const lines = ALL_COMMANDS.flatMap((command) => {
    const condition = command === "benchmark"
      ? `not __fish_seen_subcommand_from ${NAMED_COMMANDS.join(" ")}`
      : `__fish_seen_subcommand_from ${command}`;
    const entries = flags(command).map((flag) => {
      const names = flag.names.map((name) => name.replace(/^--?/, name[1] === "-" ? "-l " : "-s "));
      const value = flag.value ? ` -r ${offer(valuesOf(flag))}` : "";
      return `${names.join(" ")}${value} -d ${quote(flag.help)}`;
    });
    return [offer(operandsOf(command)), ...entries]
      .map((entry) => `complete -c genome -n ${quote(condition)} ${entry}\n`);
  });
  return lines.join("");
}
