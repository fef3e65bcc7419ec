import { answerRoute } from "../answer-route";

export const POST = answerRoute("declined");
