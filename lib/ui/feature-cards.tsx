import { activeFeatures, type CardPage } from "@/lib/platform/features";

/** The cards that the active features add to a page about this user. */
export async function FeatureCards({ page, userId }: { page: CardPage; userId: string }) {
  return Promise.all(
    (await activeFeatures()).map(async ({ name, cards }) => {
      const Card = await cards?.[page]?.();
      return Card && <Card key={name} userId={userId} />;
    }),
  );
}
