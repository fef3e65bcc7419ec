import { generateKeyPairSync, randomBytes } from "node:crypto";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import type { Adapter, AdapterPayload, JWK } from "oidc-provider";
import * as z from "zod";
import { firstPeople, type Person, type PersonInput, personSchema } from "./people";

const recordSchema = z.object({ model: z.string(), expiresAt: z.number(), payload: z.custom<AdapterPayload>() });

const stateSchema = z.object({
  signingKey: z
    .custom<JWK>()
    .default(() => generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" })),
  cookieKey: z.string().default(() => randomBytes(32).toString("base64url")),
  connectionId: z.string().default(""),
  directoryToken: z.string().default(""),
  deactivated: z.array(z.string()).default([]),
  people: z.array(personSchema).prefault(firstPeople),
  records: z.record(z.string(), recordSchema).default({}),
});

/** All that a local provider remembers: in memory, and with a `file` across restarts too. */
export class Store {
  readonly state: z.output<typeof stateSchema>;

  constructor(private readonly file?: string) {
    try {
      this.state = stateSchema.parse(file && existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {});
    } catch (cause) {
      throw new Error(`${file} is damaged. Delete it, and this local provider starts afresh.`, { cause });
    }
    this.save();
  }

  findPerson(sub: string | null) {
    return this.state.people.find((person) => person.sub === sub);
  }

  /** Adds a person, or changes the given fields of the one who has this `sub`. */
  savePerson(input: PersonInput): Person {
    const known = this.findPerson(input.sub ?? null);
    const person = personSchema.parse({ ...known, ...input });
    if (known) Object.assign(known, person);
    else this.state.people.push(person);
    this.save();
    return person;
  }

  /** The live records of one of oidc-provider's models, such as `Grant` or `Session`. */
  list(model: string) {
    return Object.values(this.state.records)
      .filter((record) => record.model === model && record.expiresAt > Date.now())
      .map((record) => record.payload);
  }

  remove(matches: (payload: AdapterPayload, model: string) => boolean) {
    for (const [key, { payload, model }] of Object.entries(this.state.records)) {
      if (matches(payload, model)) delete this.state.records[key];
    }
    this.save();
  }

  /** oidc-provider's storage interface. It checks expiry itself. */
  adapter(model: string): Adapter {
    const { records } = this.state;
    return {
      upsert: async (id, payload, seconds = 3600) => {
        records[`${model}:${id}`] = { model, payload, expiresAt: Date.now() + seconds * 1000 };
        this.save();
      },
      find: async (id) => records[`${model}:${id}`]?.payload,
      findByUid: async (uid) => this.list(model).find((payload) => payload.uid === uid),
      findByUserCode: async (userCode) => this.list(model).find((payload) => payload.userCode === userCode),
      consume: async (id) => {
        const record = records[`${model}:${id}`];
        if (record) record.payload.consumed = Math.floor(Date.now() / 1000);
        this.save();
      },
      destroy: async (id) => {
        delete records[`${model}:${id}`];
        this.save();
      },
      revokeByGrantId: async (grantId) => this.remove((payload, of) => of === model && payload.grantId === grantId),
    };
  }

  save() {
    if (!this.file) return;
    for (const [key, { expiresAt }] of Object.entries(this.state.records)) {
      if (expiresAt < Date.now()) delete this.state.records[key];
    }
    // A rename cannot leave half a file behind.
    writeFileSync(`${this.file}.new`, JSON.stringify(this.state, null, 2), { mode: 0o600 });
    renameSync(`${this.file}.new`, this.file);
  }
}
