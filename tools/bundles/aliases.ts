/** In a bundle, Apollo takes Node for a browser, and would hash every query in JavaScript. */
export const ALIASES: Record<string, string> = { "@apollo/utils.createhash": "node:crypto" };
