// Lets a class answer for properties such as `foaf_name`, which it cannot list beforehand.

/** Captures the prefix and the local name. */
export const SHORTHAND = /^([A-Za-z][A-Za-z0-9-]*)_(.+)$/s;

/**
 * `answer` gets each name that the class and Object lack. The proxy is at the end of the prototype chain, so instances
 * are ordinary objects, whose own members cost nothing extra.
 */
export function answerShorthand<Instance extends object>(
  prototype: Instance,
  answer: (instance: Instance, name: string) => unknown,
): void {
  const handler: ProxyHandler<object> = {
    get(target, name, instance: Instance): unknown {
      // Anything with a `then` would be taken for a promise.
      const isOurs = typeof name === 'string' && !(name in target) && name !== 'then';
      return isOurs && Object.prototype.isPrototypeOf.call(prototype, instance)
        ? answer(instance, name)
        : Reflect.get(target, name, instance);
    },
    // Template engines ask before they read.
    has: (target, name) => name in target || (typeof name === 'string' && SHORTHAND.test(name)),
  };
  Object.setPrototypeOf(prototype, new Proxy({}, handler));
}
