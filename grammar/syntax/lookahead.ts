import { LLkLookaheadStrategy, type BaseParser, type ILookaheadStrategy } from "chevrotain";

type ForAlternation = ILookaheadStrategy["buildLookaheadForAlternation"];
type ForOptional = ILookaheadStrategy["buildLookaheadForOptional"];

/** Works out each decision when it is first met: one query meets few, and start-up time counts. */
export class LazyLookahead extends LLkLookaheadStrategy {
  override buildLookaheadForAlternation(
    options: Parameters<ForAlternation>[0],
  ): ReturnType<ForAlternation> {
    const build = (): ReturnType<ForAlternation> => super.buildLookaheadForAlternation(options);
    let decide: ReturnType<ForAlternation> | undefined;
    return function (this: BaseParser, alternatives) {
      return (decide ??= build()).call(this, alternatives);
    };
  }

  override buildLookaheadForOptional(options: Parameters<ForOptional>[0]): ReturnType<ForOptional> {
    const build = (): ReturnType<ForOptional> => super.buildLookaheadForOptional(options);
    let decide: ReturnType<ForOptional> | undefined;
    return function (this: BaseParser) {
      return (decide ??= build()).call(this);
    };
  }
}
