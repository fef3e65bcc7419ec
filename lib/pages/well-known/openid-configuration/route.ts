export { keysOnlyDiscovery as GET } from "@/lib/api/jwt/discovery";
