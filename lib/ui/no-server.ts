// What "#server-ui" is inside a client component.
export {};
