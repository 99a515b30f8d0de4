// Command cli-login signs a person in with the device flow, and says who they are.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"net/http"

	"golang.org/x/oauth2"
)

func main() {
	issuer := flag.String("gatebook", "http://localhost:8080", "Gatebook's public URL")
	clientID := flag.String("client-id", "", "the id of a public client that has the device grant")
	flag.Parse()
	if err := login(context.Background(), *issuer, *clientID); err != nil {
		log.Fatal(err)
	}
}

func login(ctx context.Context, issuer, clientID string) error {
	config := oauth2.Config{
		ClientID: clientID,
		// With offline_access, the program stays signed in when the browser signs out.
		Scopes:   []string{"openid", "profile", "offline_access"},
		Endpoint: oauth2.Endpoint{DeviceAuthURL: issuer + "/oauth/device_authorization", TokenURL: issuer + "/oauth/token", AuthStyle: oauth2.AuthStyleInParams},
	}
	device, err := config.DeviceAuth(ctx)
	if err != nil {
		return fmt.Errorf("ask for a code: %w", err)
	}
	fmt.Printf("Open %s and enter the code %s\n", device.VerificationURI, device.UserCode)
	token, err := config.DeviceAccessToken(ctx, device)
	if err != nil {
		return fmt.Errorf("wait for the sign-in: %w", err)
	}

	// This client refreshes the token when it has expired.
	answer, err := config.Client(ctx, token).Get(issuer + "/oauth/userinfo")
	if err != nil {
		return err
	}
	defer answer.Body.Close()
	if answer.StatusCode != http.StatusOK {
		return fmt.Errorf("userinfo answered %s", answer.Status)
	}
	var person struct {
		Name  string `json:"name"`
		OrgID string `json:"org_id"`
	}
	if err := json.NewDecoder(answer.Body).Decode(&person); err != nil {
		return fmt.Errorf("read userinfo: %w", err)
	}
	fmt.Printf("Signed in as %q, in organisation %s\n", person.Name, person.OrgID)
	return nil
}
